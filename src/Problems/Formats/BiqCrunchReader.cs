namespace Quadrille.Problems.Formats;

/// <summary>
/// BiqCrunch's format, after SDPA: the sense, the numbers of rows and blocks, the blocks' sizes, the right-hand sides, and then
/// <c>k block i j v</c>, where k = 0 is the objective. Block 1 is one triangle of a symmetric matrix over (x, 1). In block 2 an
/// inequality has its slack, with 1 for at most and -1 for at least.
/// </summary>
internal sealed class BiqCrunchReader(Tokenizer tokens)
{
    private const string CommentMarks = ";*#\"";

    private readonly MixedModel _model = new();
    private int _n;

    public static bool Fits(SourceText source) => FormatDetection.FirstLines(Tokenize(source), 1) is [["1" or "-1", "=", ..]];

    public static Reading Read(SourceText source) => Tokenize(source).Read(tokens => new BiqCrunchReader(tokens).ReadAll());

    private static Tokenizer Tokenize(SourceText source) => new(source, CommentMarks, separators: ",{}()");

    private Reading ReadAll()
    {
        var sense = Item("the sense, 1 or -1,", -1, 1);
        _model.Sense = sense == 0 ? throw tokens.Error("the sense is 0, and must be 1 or -1.") : sense > 0 ? Sense.Max : Sense.Min;
        var rows = Item("the number of constraints", 0, Limits.Constraints);
        var blocks = Item("the number of blocks", 1, 2);
        _n = Item("the size of the first block", 1, Limits.Variables) - 1;
        foreach (var side in tokens.Many(rows, "a right-hand side"))
            _model.AddRow(new Row(null) { Lower = side, Upper = side });

        var costs = new List<Entry>();
        var lines = new TripletReader(tokens);
        while (!tokens.AtEnd)
        {
            var k = tokens.Whole("the number of a constraint", 0, rows);
            var isSlack = tokens.OnLine("a block").Whole("a block", 1, k == 0 ? 1 : blocks) == 2;
            tokens.OnLine("the first index");
            var entry = lines.ReadEntry(first: 1, isSlack ? rows : _n + 1);
            if (isSlack)
                Loosen(_model.Rows[k - 1], entry.Value);
            else
                Add(k - 1, entry, costs);
        }
        _model.Columns.AddRange(Enumerable.Range(0, _n).Select(j => new Column(Problem.DefaultName(j)) { IsBinary = true }));
        costs.ForEach(cost => _model.AddLinear(cost.Value, cost.Row));
        return Reading.Of(_model);
    }

    /// <summary>Words may follow it.</summary>
    private int Item(string what, int min, int max)
    {
        var item = tokens.Whole(what, min, max);
        tokens.SkipLine();
        return item;
    }

    private static void Loosen(Row row, double slack)
    {
        row.Lower = slack > 0 ? double.NegativeInfinity : row.Lower;
        row.Upper = slack < 0 ? double.PositiveInfinity : row.Upper;
    }

    private void Add(int r, Entry entry, List<Entry> costs)
    {
        var (i, j) = (Math.Min(entry.Row, entry.Column), Math.Max(entry.Row, entry.Column));
        var value = i == j ? entry.Value : 2 * entry.Value;
        var row = r < 0 ? null : _model.Rows[r];
        if (i != j && j < _n)
            _model.AddProduct(value, i, j, row);
        else if (i < _n && row is null)
            costs.Add(new Entry(i, i, value));
        else if (i < _n)
            _model.AddTerm(r, value, i);
        else if (row is null)
            _model.Constant = Decimals.Add(_model.Constant, value);
        else
            row.AddConstant(value);
    }
}
