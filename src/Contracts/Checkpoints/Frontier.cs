using System.Text.Json;
using System.Text.Json.Serialization;

namespace Quadrille.Contracts;

/// <summary>A step down the tree, which fixes one variable.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Value">Its value.</param>
/// <param name="Tag">0, or the node solver's own note of what else this branch leaves to its siblings.</param>
[JsonConverter(typeof(AsNumber))]
internal readonly record struct Decision(int Variable, bool Value, byte Tag = 0)
{
    internal sealed class AsNumber : JsonConverter<Decision>
    {
        public override Decision Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var code = reader.GetInt64();
            return new Decision((int)(code >> 9), (code & 1) == 1, (byte)(code >> 1));
        }

        public override void Write(Utf8JsonWriter writer, Decision value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(((long)value.Variable << 9) | ((long)value.Tag << 1) | (value.Value ? 1L : 0L));
    }
}

/// <summary>A part of a search that any thread or process can take up.</summary>
/// <param name="Path">The decisions that lead to it.</param>
/// <param name="Bound">A bound that holds within it, in the unit of the searched problem.</param>
/// <param name="Share">Its estimated share of the whole tree.</param>
/// <param name="RunBound">The run's bound, were this all that is open: in the file's units, and negated for a maximisation.</param>
internal sealed record Subtree(Decision[] Path, double Bound = double.NegativeInfinity, double Share = 1, double RunBound = double.NegativeInfinity)
{
    public static Subtree Whole { get; } = new([]);
}

/// <summary>What is left of a search.</summary>
/// <param name="Engine">The search whose decisions the paths are.</param>
/// <param name="Open">The subtrees still to be searched, the next one last.</param>
/// <param name="Floor">A bound on all that was searched or pruned.</param>
/// <param name="RunFloor">The floor as a <see cref="Subtree.RunBound"/>.</param>
internal sealed record Frontier(string Engine, Subtree[] Open, double Floor = double.PositiveInfinity, double RunFloor = double.PositiveInfinity)
{
    /// <summary>The heuristic's engine. It has no tree: its frontier is the whole space for as long as it wants to go on.</summary>
    public const string Heuristic = "heuristic";

    [JsonIgnore]
    public TreeProgress? Progress => Engine == Heuristic ? null : new TreeProgress(Open.Length, Open.Sum(subtree => subtree.Share));
}

/// <summary>How many subtrees are open, and their estimated share of the tree.</summary>
internal sealed record TreeProgress(int OpenSubtrees, double OpenShare)
{
    [JsonIgnore]
    public double ShareDone => Math.Clamp(1 - OpenShare, 0, 1);
}
