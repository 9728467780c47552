using System.Text;

namespace Quadrille.Problems.Formats;

/// <summary>An .nl file as it was read, with its variables in its own order, also those that are fixed.</summary>
internal sealed record NlFile(Reading Reading, IReadOnlyList<Column> Columns);

/// <summary>
/// The text form of AMPL's .nl files, as Pyomo and JuMP write them: Gay, "Writing .nl Files". Ten lines of counts come first, and then
/// segments that each start with a letter. A variable's type follows from its place alone.
/// </summary>
internal sealed class NlReader
{
    private readonly Tokenizer _tokens;
    private readonly MixedModel _model = new();
    private readonly NlExpressions _expressions;
    private readonly double[] _rowConstants;
    private readonly int _objectives;
    private readonly HashSet<char> _segments = [];

    // The linear terms that the header promises, and that have not come yet.
    private long _termsToCome;

    private NlReader(Tokenizer tokens, int bytes)
    {
        _tokens = tokens;
        if (tokens.Word("the header") is var first && first[0] != 'g')
            throw first[0] == 'b'
                ? tokens.Error("this is the binary form of .nl. Write the text form, in AMPL with 'write gNAME;'.")
                : tokens.Unexpected(first, "g");
        tokens.SkipLine();

        // Each variable and each constraint takes a line further on, so the size of the file bounds them.
        var sizes = Counts(3, bytes);
        SkipLines(2);
        var nonlinear = Counts(3, bytes);
        SkipLines(1);
        var discrete = Counts(5, bytes);
        _termsToCome = Counts(2, int.MaxValue).Sum(count => (long)count);
        SkipLines(2);

        for (var j = 0; j < sizes[0]; j++)
            _model.Variable(Encoding.ASCII.GetBytes(Problem.DefaultName(j)), tokens.Line);
        for (var r = 0; r < sizes[1]; r++)
            _model.AddRow(new Row(null));
        _objectives = sizes[2];
        _rowConstants = new double[sizes[1]];
        _expressions = new NlExpressions(tokens, sizes[0]);
        MarkIntegers(inRows: nonlinear[0], inObjectives: nonlinear[1], inBoth: nonlinear[2], discrete);
    }

    private int Variables => _model.Columns.Count;

    /// <summary>A table with a title such as g3 has rows of one length, and the header's lines do not.</summary>
    public static bool Fits(SourceText source) => FormatDetection.FirstLines(new Tokenizer(source, "#"), 7)
        is [[['g', >= '0' and <= '9'], ..], [_, _, _, _, _, ..], _, [_, _], [_, _, _], _, [_, _, _, _, _]];

    public static NlFile Read(SourceText source)
    {
        var reader = new Tokenizer(source, "#").Read(tokens => new NlReader(tokens, source.Bytes.Count).ReadSegments());
        var model = reader._model;
        string[] notes = reader._objectives > 1 ? [$"the file has {reader._objectives} objectives, and the first is used."] : [];
        return new NlFile(Reading.Of(model).WithNotes(notes), model.Columns);
    }

    /// <summary>The counts of the second line, which an answer repeats even if the model is refused.</summary>
    public static (int Variables, int Rows) Size(SourceText source)
    {
        var tokens = new Tokenizer(source, "#");
        tokens.Word("the header");
        tokens.SkipLine();
        return (tokens.Whole("the number of variables", 0, int.MaxValue), tokens.Whole("the number of constraints", 0, int.MaxValue));
    }

    private int[] Counts(int count, int most)
    {
        var counts = Enumerable.Range(0, count)
            .Select(k => (k == 0 ? _tokens : _tokens.OnLine("a count")).Whole("a count of the header", 0, most)).ToArray();
        _tokens.SkipLine();
        return counts;
    }

    /// <summary>
    /// The variables that are nonlinear in both the constraints and the objectives come first, then those in the constraints, then those
    /// in the objectives, and then the linear ones. Each group ends with its integers, and the last with binaries and then integers.
    /// </summary>
    private void MarkIntegers(int inRows, int inObjectives, int inBoth, int[] discrete)
    {
        (int End, int Count)[] groups =
        [
            (inBoth, discrete[2]),
            (inRows, discrete[3]),
            (Math.Max(inRows, inObjectives), discrete[4]),
            (Variables, discrete[0] + discrete[1]),
        ];
        var start = 0;
        foreach (var (end, count) in groups)
        {
            if (end > Variables || end - count < start)
                throw _tokens.Error("the header's counts of nonlinear and of integer variables do not fit each other.");
            foreach (var column in _model.Columns[(end - count)..end])
                column.IsInteger = true;
            start = end;
        }
        foreach (var column in _model.Columns.GetRange(Variables - discrete[1] - discrete[0], discrete[0]))
            column.IsBinary = true;
    }

    private NlReader ReadSegments()
    {
        while (!_tokens.AtEnd)
            ReadSegment(_tokens.Text("a segment"));
        if ((Variables > 0 && !_segments.Contains('b')) || (_rowConstants.Length > 0 && !_segments.Contains('r')) || (_objectives > 0 && !_segments.Contains('O')))
            throw _tokens.Error("the file lacks its bounds, its sides or its objective. It seems to be cut short.");
        if (_termsToCome > 0)
            throw _tokens.Error($"the file lacks {_termsToCome} of the linear terms that its header counts. It seems to be cut short.");
        foreach (var (row, constant) in _model.Rows.Zip(_rowConstants))
            row.AddConstant(constant);
        return this;
    }

    private void ReadSegment(string head)
    {
        int Index(int count) => int.TryParse(head.AsSpan(1), null, out var index) && index >= 0 && index < count
            ? index
            : throw _tokens.Error($"the segment '{head}' has no number, or one beyond the header's counts.");

        _segments.Add(head[0]);
        switch (head[0])
        {
            case 'C':
                AddToRow(Index(_rowConstants.Length), _expressions.Read());
                break;
            case 'J':
                AddToRow(Index(_rowConstants.Length), ReadLinear(isCounted: true));
                break;
            case 'O':
                var isMaximised = _tokens.Whole("the sense", 0, 1) == 1;
                _model.Sense = Index(_objectives) > 0 ? _model.Sense : isMaximised ? Sense.Max : Sense.Min;
                AddToObjective(Index(_objectives), _expressions.Read());
                break;
            case 'G':
                AddToObjective(Index(_objectives), ReadLinear(isCounted: true));
                break;
            case 'V':
                _expressions.Name(Index(int.MaxValue), ReadLinear(isCounted: false).Plus(_expressions.Read()));
                break;
            case 'r':
                _model.Rows.ForEach(row => (row.Lower, row.Upper) = ReadRange());
                break;
            case 'b':
                _model.Columns.ForEach(column => (column.Lower, column.Upper) = ReadRange());
                break;
            case 'k' or 'x' or 'd':
                SkipLines(Index(int.MaxValue));
                break;
            case 'S':
                SkipSuffix();
                break;
            default:
                throw _tokens.Error(head[0] is 'F' or 'L'
                    ? "the model has imported functions or logical constraints, which Quadrille does not read."
                    : $"'{head}' starts no segment of an .nl file.");
        }
    }

    private Polynomial ReadLinear(bool isCounted)
    {
        var count = _tokens.Whole("a number of terms", 0, int.MaxValue);
        _tokens.SkipLine();
        _termsToCome -= isCounted ? count : 0;
        var sum = Polynomial.Number(0);
        for (var k = 0; k < count; k++)
            sum = sum.Plus(_expressions.Variable(_tokens.Whole("a variable", 0, int.MaxValue))
                .Times(_tokens.OnLine("a coefficient").Number("a coefficient")));
        return sum;
    }

    private (double Lower, double Upper) ReadRange()
    {
        double Side() => MixedModel.AsBound(_tokens.OnLine("a bound").Bound("a bound"));
        return _tokens.Whole("a kind of bounds", 0, 5) switch
        {
            0 => (Side(), Side()),
            1 => (double.NegativeInfinity, Side()),
            2 => (Side(), double.PositiveInfinity),
            3 => (double.NegativeInfinity, double.PositiveInfinity),
            4 when Side() is var side => (side, side),
            _ => throw _tokens.Error("the model has a complementarity constraint, which Quadrille does not read."),
        };
    }

    /// <summary>Most suffixes are hints. Special ordered sets are suffixes too, and to pass over those would change the problem.</summary>
    private void SkipSuffix()
    {
        var count = _tokens.Whole("a number of values", 0, int.MaxValue);
        if (_tokens.OnLine("a suffix's name").Text("a suffix's name") is "sos" or "sosno" && count > 0)
            throw _tokens.Error("the model has special ordered sets, which Quadrille does not read from .nl. State them as constraints, or write an LP file.");
        SkipLines(count);
    }

    private void SkipLines(int count)
    {
        for (var k = 0; k < count; k++)
        {
            _tokens.Bound("a number");
            _tokens.SkipLine();
        }
    }

    private void AddToRow(int r, Polynomial sum)
    {
        _rowConstants[r] = Decimals.Add(_rowConstants[r], sum.Constant);
        foreach (var (i, j, coefficient) in sum.Terms)
        {
            if (j == Polynomial.None)
                _model.AddTerm(r, coefficient, i);
            else
                _model.AddProduct(coefficient, i, j, _model.Rows[r]);
        }
    }

    private void AddToObjective(int objective, Polynomial sum)
    {
        if (objective > 0)
            return;
        _model.Constant = Decimals.Add(_model.Constant, sum.Constant);
        foreach (var (i, j, coefficient) in sum.Terms)
        {
            if (j == Polynomial.None)
                _model.AddLinear(coefficient, i);
            else
                _model.AddProduct(coefficient, i, j);
        }
    }
}
