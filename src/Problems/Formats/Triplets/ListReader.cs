using System.Globalization;
using System.Runtime.InteropServices;

namespace Quadrille.Problems.Formats;

/// <summary>What a list's lines are, which decides what may stand above them.</summary>
internal enum ListKind
{
    /// <summary>A matrix under the line <c>n m</c>.</summary>
    Counted,
    /// <summary>Terms. Their line <c>n m</c> is Qubist's, which counts sites that are not in use.</summary>
    Terms,
    /// <summary>Edges, whose weights may be missing.</summary>
    Edges,
}

/// <summary>
/// Reads a whole file of <see cref="Triplets"/>, with whatever stands above them: nothing, lines of text, the size n, or <c>n m</c>.
/// Under a size, indices that count from 1 are x1 to xn. In any other file the variables keep the file's own labels, which may be words.
/// </summary>
internal sealed class ListReader
{
    private const int SampleLines = 5;
    private const string Variables = "the number of variables";

    private readonly SourceText _source;
    private readonly Tokenizer _tokens;
    private readonly TripletReader _lines;
    private readonly ListKind _kind;
    private readonly bool _hasIndexColumn;
    private NameTable? _words;
    private int? _size;
    private int? _count;
    private bool _hasHeaderRow;
    private bool _hasZero;
    private int _largest;

    private ListReader(SourceText source, ListKind kind)
    {
        _source = source;
        _tokens = TripletReader.Tokenize(source);
        _lines = new TripletReader(_tokens, mayLackValues: kind == ListKind.Edges) { ReadIndex = ReadIndex };
        _kind = kind;
        _hasIndexColumn = kind != ListKind.Counted && TripletReader.HasIndexColumn(source);
    }

    public static Triplets Read(SourceText source, ListKind kind)
    {
        var reader = new ListReader(source, kind);
        return reader._tokens.Read(_ => reader.ReadAll(FormatDetection.FirstLines(TripletReader.Tokenize(source), SampleLines)));
    }

    /// <summary>G1 has a letter after its header. A number there would mean that the header is missing.</summary>
    public static (int Size, int Count) ReadCounts(Tokenizer tokens)
    {
        var size = tokens.Whole(Variables, 1, Limits.Variables);
        var count = tokens.OnLine("the number of entries").Whole("the number of entries", 0, Limits.NonZeros);
        if (!tokens.AtLineEnd && Numbers.TryParse(tokens.Word("the header"), out _))
            throw tokens.Error("expected a header of two numbers, the variables and the entries, and found more.");
        tokens.SkipLine();
        return (size, count);
    }

    private Triplets ReadAll(List<string[]> sample)
    {
        ReadSizes(_kind == ListKind.Counted ? sample : SkipText(sample));
        var entries = new List<Entry>();
        while (!(entries.Count >= _count) && !_tokens.AtEnd)
        {
            Limits.Require(entries.Count < Limits.NonZeros, "non-zeros", Limits.NonZeros);
            if (_hasIndexColumn)
                _tokens.Word("the row's number");
            entries.Add(_lines.ReadEntry(0, 0));
        }
        if (entries.Count < _count)
            throw _lines.CutShort(entries.Count, _count.Value);
        _lines.ExpectEnd();
        if (entries.Count == 0 && _size is null)
            throw _tokens.Error("the file has no line 'i j value'.");
        if (_size is null && _words is null && entries is [var first, _, ..] && first == new Entry(_largest, _largest, entries.Count - 1))
            throw _tokens.Error("the first line could be the sizes of a Matrix Market file. Add its banner if it is, and otherwise move that line down.");
        return _words is not null
            ? new Triplets(_words.Names.Count, entries, _words.Names)
            : Number(entries, mayHaveCounts: sample is [[_, _], [_, _], ..]);
    }

    /// <summary>Skips a title and a header row, and returns the other lines.</summary>
    private List<string[]> SkipText(List<string[]> sample)
    {
        var head = ListHead.Of(_source, sample, _hasIndexColumn);
        _words = head.HasWords ? new NameTable() : null;
        _hasHeaderRow = head.Header is { } header && TermLists.NamesIndices(header);
        for (var k = 0; k < head.Lines && !_tokens.AtEnd; k++)
            _tokens.SkipLine();
        return sample[head.Lines..];
    }

    private void ReadSizes(List<string[]> lines)
    {
        if (_words is not null || _hasHeaderRow || _hasIndexColumn)
            return;
        var hasTwoNumbers = lines is [[_, _], ..]
            || (lines is [[_, _, [not '{', ..] and var third, ..], ..] && char.IsAsciiLetter(third[0]) && third.Length == 1);
        var mayBeEdge = _kind == ListKind.Edges && lines is [[_, _], [_, _], ..];
        if (_kind == ListKind.Counted || (hasTwoNumbers && !mayBeEdge))
            (_size, _count) = ReadCounts(_tokens);
        else if (lines is [[_], ..])
            _size = _tokens.Whole(Variables, 1, Limits.Variables);
    }

    private int ReadIndex(string what)
    {
        if (_words is not null)
            return _tokens.Word(what) is var word && _words.TryFind(word, out var known) ? known : AddWord(word);
        var index = _tokens.Whole(what, 0, int.MaxValue);
        _hasZero |= index == 0;
        _largest = Math.Max(_largest, index);
        if (_largest > _size || (_hasZero && _largest == _size))
        {
            var countsFromZero = _hasZero && index > 0;
            throw _tokens.Error($"{what} is '{index}', and must be from {(countsFromZero ? 0 : 1)} to {_size - (countsFromZero ? 1 : 0)}.");
        }
        return index;
    }

    private int AddWord(ReadOnlySpan<byte> word)
    {
        Limits.Require(_words!.Names.Count < Limits.Variables, "variables", Limits.Variables);
        return _words.Add(word);
    }

    private Triplets Number(List<Entry> entries, bool mayHaveCounts)
    {
        string[] notes = mayHaveCounts && _size is null && entries.Count > 1 && TakeCounts(entries)
            ? ["its first line was taken as the header 'n m', and not as an edge."]
            : [];
        if (_size is not { } size || (_kind == ListKind.Terms && _count is not null && entries.Count > 0))
            return ByLabelsInUse(entries);
        var countsFromZero = _kind == ListKind.Terms ? _largest < size : _hasZero;
        if (countsFromZero && _count is not null)
            notes = [.. notes, "its indices were taken to count from 0."];
        if (!countsFromZero)
            Renumber(entries, index => index - 1);
        var labels = Enumerable.Range(countsFromZero ? 0 : 1, size).Select(Label);
        return new Triplets(size, entries, countsFromZero || _kind == ListKind.Terms ? [.. labels] : null, notes);
    }

    /// <summary>Above edges without weights, <c>n m</c> looks like one of them. It is the header if no node is above n, and m fits.</summary>
    private bool TakeCounts(List<Entry> entries)
    {
        var (size, count, _) = entries[0];
        var nodes = entries.Skip(1).SelectMany(edge => new[] { edge.Row, edge.Column });
        var (least, largest) = (nodes.Min(), nodes.Max());
        if (largest + (least == 0 ? 1 : 0) > size || size > Limits.Variables)
            return false;
        if (count != entries.Count - 1 && count <= size)
            return false;
        if (count != entries.Count - 1)
            throw _tokens.Error($"the first line announces {count} edges, and {entries.Count - 1} follow. If it is an edge itself, move it down.");
        entries.RemoveAt(0);
        (_size, _count) = (size, count);
        _hasZero = least == 0;
        return true;
    }

    private static Triplets ByLabelsInUse(List<Entry> entries)
    {
        var positions = new Dictionary<int, int>();
        foreach (var (i, j, _) in entries)
        {
            positions[i] = positions[j] = 0;
            Limits.Require(positions.Count <= Limits.Variables, "variables", Limits.Variables);
        }
        int[] labels = [.. positions.Keys.Order()];
        for (var k = 0; k < labels.Length; k++)
            positions[labels[k]] = k;
        Renumber(entries, label => positions[label]);
        return new Triplets(labels.Length, entries, Array.ConvertAll(labels, Label));
    }

    private static void Renumber(List<Entry> entries, Func<int, int> position)
    {
        foreach (ref var entry in CollectionsMarshal.AsSpan(entries))
            entry = new Entry(position(entry.Row), position(entry.Column), entry.Value);
    }

    private static string Label(int index) => index.ToString(CultureInfo.InvariantCulture);
}
