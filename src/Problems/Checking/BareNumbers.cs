using Quadrille.Problems.Formats;

namespace Quadrille.Problems.Checking;

/// <summary>A solution without names: a row of bits or values, a list of the indices at 1, or QAPLIB's permutation.</summary>
internal sealed class BareNumbers
{
    private const string Separators = ",;[]()";

    private readonly SourceText _source;
    private readonly Problem _problem;
    private readonly List<(string Text, int Line)> _words = [];
    private readonly (double, double)? _stated;

    public BareNumbers(SourceText source, Problem problem)
    {
        _source = source;
        _problem = problem;
        for (var tokens = Tokenize(source); !tokens.AtEnd;)
        {
            var word = tokens.Text("a number");
            if (word[0] is '#' or '%')
                _stated = NamedValues.ObjectiveIn([word, .. tokens.RestOfLine()]) ?? _stated;
            else
                _words.Add((word, tokens.Line));
        }
    }

    private int Count => _problem.UserVariableCount;

    /// <summary>Whether the file starts with a number, and not with lines <c>name value</c> whose names look like numbers or tuples.</summary>
    public static bool Fits(SourceText source, Problem problem)
    {
        if (FormatDetection.FirstLines(new Tokenizer(source, separators: Separators), 1) is not [[var first, ..]] || Numbers.Parse(first) is null)
            return false;
        var lines = FormatDetection.FirstLines(new Tokenizer(source), 2);
        var word = lines[0][0];
        var isNumber = Numbers.Parse(word) is not null;
        var names = Enumerable.Range(0, problem.UserVariableCount).Select(problem.UserVariableName);
        var mayBeName = names.Any(name => name == word || (isNumber && Numbers.Parse(name) is not null));
        var isRowOfTwo = isNumber && problem.UserVariableCount == 2 && lines.Count == 1;
        var areNamedValues = lines.TrueForAll(line => line is [_, _] || (line is [_, _, var remark, ..] && Numbers.Parse(remark) is null));
        return !mayBeName || isRowOfTwo || !areNamedValues;
    }

    public StatedSolution Read()
    {
        if (_words is [var (only, line)] && only.Length == Count && only.All(digit => digit is '0' or '1'))
            return Row([.. only.Select(digit => (double)(digit - '0'))], line);
        var numbers = _words.ConvertAll(word => Numbers.Parse(word.Text) is { } number && double.IsFinite(number)
            ? number
            : throw _source.Error(word.Line, $"expected a number, found '{word.Text}'."));
        if (_problem is { Origin: null, Structure: Structure.Assignment square } && numbers[0] == square.Size && numbers.Count == square.Size + 2)
            return Permutation(square, numbers[2..]);
        var areBits = numbers.TrueForAll(number => number is 0 or 1);
        if (numbers.Count == Count && (areBits || _problem.Origin is not null))
            return Row(numbers, _words[0].Line);
        if (areBits && numbers.Count > 2)
            throw _source.Error(_words[0].Line, $"this is a row of {numbers.Count} bits, and the instance has {Count} variables.");
        return Indices(numbers);
    }

    private static Tokenizer Tokenize(SourceText source) => new(source, commentMarks: "", separators: Separators);

    /// <summary>Bits stand for spins too, with 0 for -1.</summary>
    private StatedSolution Row(List<double> numbers, int line)
    {
        var areBits = !numbers.Contains(-1);
        var values = numbers.Select((number, j) => number == 0 && areBits && _problem.Origin?.Model.Columns[j].IsSpin == true
            ? -1
            : NamedValues.ValueOf(_problem, j, number, cause => _source.Error(line, cause)));
        return StatedSolution.Of(_problem, values.Index().ToDictionary(), _stated);
    }

    /// <summary>
    /// The indices are the variables' own labels if those are numbers. Otherwise they count from 1, unless the file shows that they do
    /// not.
    /// </summary>
    private StatedSolution Indices(List<double> numbers)
    {
        if (numbers.Distinct().Count() < numbers.Count || !numbers.TrueForAll(double.IsInteger))
            throw _source.Error(0, "this is neither a row of bits nor a list of distinct indices. Write a line 'name value' for each variable.");
        var labels = Enumerable.Range(0, Count).ToDictionary(_problem.UserVariableName);
        if (_words.TrueForAll(word => labels.ContainsKey(word.Text)))
            return AtOne(_words.Select(word => labels[word.Text]), "Read as the labels of the variables at 1.");
        var readings = ((int[])[1, 0])
            .Where(first => numbers.TrueForAll(number => number >= first && number < Count + first))
            .Select(first => AtOne(numbers.Select(number => (int)number - first),
                $"Read as the indices of the variables at 1, counted from {first}."))
            .ToList();
        return readings.Find(reading => reading.HasStatedValue(_problem)) ?? readings.FirstOrDefault()
            ?? throw _source.Error(0, $"its indices run from {numbers.Min()} to {numbers.Max()}, and the instance has {Count} variables.");
    }

    private StatedSolution AtOne(IEnumerable<int> variables, string note) =>
        StatedSolution.Of(_problem, variables.ToDictionary(j => j, _ => 1.0), _stated, note);

    /// <summary>It follows n and a value. Some files count from 0, and some hold the inverse permutation.</summary>
    private StatedSolution Permutation(Structure.Assignment square, List<double> entries)
    {
        var n = square.Size;
        if (entries.FindIndex(entry => !double.IsInteger(entry) || entry < 0 || entry > n) is >= 0 and var bad)
            throw _source.Error(_words[bad + 2].Line, $"an entry of the permutation is '{_words[bad + 2].Text}', and must be from 0 to {n}.");
        var p = entries.ConvertAll(entry => (int)entry);
        var first = p.Contains(0) ? 0 : 1;
        if (p.Max() - first == n)
            throw _source.Error(_words[^1].Line, $"the permutation holds both 0 and {n}.");

        var stated = Numbers.WithHalfUnit(_words[1].Text);
        string[] notes = first == 0 ? ["The permutation counts from 0."] : [];
        var direct = new StatedSolution([.. p.Select((k, i) => square.Variables[(i * n) + k - first]).Order()], stated, notes);
        var inverse = new StatedSolution(
            [.. p.Select((i, k) => square.Variables[((i - first) * n) + k]).Order()],
            stated,
            [.. notes, "The inverse of the file's permutation is the one that has the stated value, and was checked."]);
        return !direct.HasStatedValue(_problem) && inverse.HasStatedValue(_problem) ? inverse : direct;
    }
}
