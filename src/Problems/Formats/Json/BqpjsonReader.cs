using System.Globalization;
using System.Text.Json;
using Quadrille.Problems.Reformulations;

namespace Quadrille.Problems.Formats;

/// <summary>bqpjson: terms on the ids of binaries or spins, for the minimum of scale (offset + terms).</summary>
internal sealed class BqpjsonReader(SourceText source)
{
    private static readonly string[] RequiredFields = ["variable_domain", "variable_ids", "linear_terms", "quadratic_terms"];

    private readonly List<Entry> _terms = [];
    private List<int> _ids = [];
    private string? _domain;
    private double _scale = 1;
    private double _offset;

    public static Reading Read(SourceText source)
    {
        var reader = new BqpjsonReader(source);
        var missing = RequiredFields.ToList();
        var json = new JsonCursor(source);
        json.Next();
        for (json.Expect(JsonTokenType.StartObject, "a JSON object"); json.NextField() is { } field; missing.Remove(field))
            reader.ReadField(field, ref json);
        json.ExpectEnd();
        return missing.Count == 0
            ? new Reading(reader.Build())
            : throw source.Error(0, $"this JSON has no field '{missing[0]}', which bqpjson must have.");
    }

    private void ReadField(string field, ref JsonCursor json)
    {
        switch (field)
        {
            case "variable_domain": _domain = json.Label().ToLowerInvariant(); break;
            case "variable_ids": _ids = json.IndexList("variable ids"); break;
            case "scale": _scale = json.Number("the scale"); break;
            case "offset": _offset = json.Number("the offset"); break;
            case "linear_terms" or "quadratic_terms": ReadTerms(ref json, isLinear: field == "linear_terms"); break;
            default: json.Skip(); break;
        }
    }

    private void ReadTerms(ref JsonCursor json, bool isLinear)
    {
        for (json.Expect(JsonTokenType.StartArray, "a list of terms"); json.NextItem();)
        {
            Limits.Require(_terms.Count < Limits.NonZeros, "non-zeros", Limits.NonZeros);
            int? head = null, tail = null;
            double? coefficient = null;
            for (json.Expect(JsonTokenType.StartObject, "a term"); json.NextField() is { } field; json.Skip())
            {
                head = field == (isLinear ? "id" : "id_head") ? json.Index("an id") : head;
                tail = field == (isLinear ? "id" : "id_tail") ? json.Index("an id") : tail;
                coefficient = field == "coeff" ? json.Number("a coefficient") : coefficient;
            }
            if (head is null || tail is null || coefficient is null || (!isLinear && head == tail))
                throw json.Error(isLinear ? "a linear term needs id and coeff." : "a quadratic term needs coeff, and an id_tail and an id_head that differ.");
            _terms.Add(new Entry(tail.Value, head.Value, coefficient.Value));
        }
    }

    private Problem Build()
    {
        if (_domain is not ("spin" or "boolean"))
            throw source.Error(0, $"its variable_domain is '{_domain}', and must be spin or boolean.");
        var builder = new ProblemBuilder();
        var positions = new Dictionary<int, int>();
        foreach (var id in _ids)
            positions[id] = builder.AddVariable(id.ToString(CultureInfo.InvariantCulture));
        builder.AddConstant(Decimals.Multiply(_offset, _scale));
        builder.ExpectProducts(_terms.Count);
        foreach (var (i, j, coefficient) in _terms)
            builder.AddTerm(Decimals.Multiply(coefficient, _scale), Position(i), Position(j));
        return _domain == "spin" ? Spins.From(builder.Build()) : builder.Build();

        int Position(int id) =>
            positions.TryGetValue(id, out var position)
                ? position
                : throw source.Error(0, $"a term has the id {id}, which is not among variable_ids.");
    }
}
