namespace Quadrille.Problems.Formats;

/// <summary>A layout that other tools write and that Quadrille does not read, with what its user can do instead.</summary>
internal sealed record Layout(string Name, string Advice)
{
    private const string AsQubo = "Write it as a qubo file: the line 'p qubo 0 n nodes couplers', then 'i j q' from 0.";
    private const string AsGraph = "Write it as a maxcut file: the line 'n m', then the edges 'i j w' from 1.";
    private const string AsTable = "Save the matrix as a square table in CSV, one row a line.";
    private const string AsModel = "Write the model as an LP or MPS file.";

    public static Layout Terms { get; } = new(
        "a list of terms 'i j q' (COO) or of weighted edges",
        "For a QUBO, put the line 'p qubo 0 n nodes couplers' first and count from 0; for a max-cut, put 'n m' first "
        + "and count from 1. Separate the numbers with spaces.");

    public static Layout Ising { get; } = new(
        "an Ising model, whose variables are spins of -1 or 1",
        "Substitute s = 2x - 1. " + AsQubo);

    public static Layout Qubist { get; } = Ising with { Name = "an Ising model in Qubist's layout, with spins of -1 or 1" };

    public static Layout PairsOnce { get; } = new(
        "the bq layout of SMS, in which a pair counts once",
        "Halve the entries off the diagonal and use --format biqmac, in which a pair counts twice.");

    public static Layout FromZero { get; } = new(
        "a graph or an Ising model with the header 'n m' and indices from 0",
        "Add 1 to every index of a graph. In an Ising model substitute s = 2x - 1, and write it as a qubo file.");

    public static Layout Edges { get; } = new("an edge list without the header 'n m', or without weights", AsGraph);

    public static Layout Dimacs { get; } = new("a DIMACS graph ('p edge n m')", AsGraph);

    public static Layout Adjacency { get; } = new("the adjacency matrix of a graph", AsGraph);

    public static Layout KnapsackEdges { get; } = new("a quadratic knapsack as an edge list ('n m int')", AsModel);

    public static Layout QapWithValues { get; } = new(
        "a QAP that starts with 'n optimum best'",
        "Keep only n on the first line.");

    public static Layout MatrixMarket { get; } = new("a Matrix Market file", AsTable + " Write a graph as a maxcut file.");

    public static Layout NestedLists { get; } = new("a matrix as nested lists, as JSON and NumPy print it", AsTable);

    public static Layout Json { get; } = new("a model in JSON, such as dimod's BQM or bqpjson", AsModel);

    public static Layout Opb { get; } = new("a pseudo-Boolean model (OPB)", AsModel);

    public static Layout BiqCrunch { get; } = new("a BiqCrunch model", AsModel);

    /// <summary>The cause of a refusal.</summary>
    public string Refusal => $"this looks like {Name}. Quadrille does not read that layout. {Advice}";

    /// <summary>
    /// The cause of a refusal where one of Quadrille's formats fits the file no better than this layout does.
    /// </summary>
    public string Or(FileFormat format, string description) =>
        $"this fits two layouts: {description}, and {Name}. Use --format {format.ToString().ToLowerInvariant()} "
        + $"if it is the first. Quadrille does not read the second. {Advice}";
}
