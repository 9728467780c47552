using System.Text.Json;
using Quadrille.Problems.Reformulations;

namespace Quadrille.Problems.Formats;

/// <summary>dimod's binary quadratic model, as <c>to_serializable</c> gives it. Biases and the ends of the interactions go by position.</summary>
internal sealed class BqmReader(SourceText source)
{
    /// <summary>The field of <c>info</c> by which <see cref="BqmWriter"/> marks a negated maximisation.</summary>
    public const string Negated = "quadrille_negated";

    private string? _type;
    private double _offset;
    private bool _isNegated;
    private List<string>? _labels;
    private List<double>? _linear;
    private List<double>? _quadratic;
    private List<int>? _heads;
    private List<int>? _tails;

    public static Reading Read(SourceText source)
    {
        var reader = new BqmReader(source);
        var json = new JsonCursor(source);
        json.Next();
        for (json.Expect(JsonTokenType.StartObject, "a JSON object"); json.NextField() is { } field;)
            reader.ReadField(field, ref json);
        json.ExpectEnd();
        return new Reading(reader.Build());
    }

    private void ReadField(string field, ref JsonCursor json)
    {
        switch (field)
        {
            case "variable_type": _type = json.Label().ToUpperInvariant(); break;
            case "offset": _offset = json.Number("the offset"); break;
            case "variable_labels": ReadLabels(ref json); break;
            case "linear_biases": _linear = json.NumberList("linear biases"); break;
            case "quadratic_biases": _quadratic = json.NumberList("quadratic biases"); break;
            case "quadratic_head": _heads = json.IndexList("heads"); break;
            case "quadratic_tail": _tails = json.IndexList("tails"); break;
            case "info" when json.Token == JsonTokenType.StartObject: ReadInfo(ref json); break;
            default: json.Skip(); break;
        }
    }

    private void ReadLabels(ref JsonCursor json)
    {
        _labels = [];
        for (json.Expect(JsonTokenType.StartArray, "the list of labels"); json.NextItem(); _labels.Add(json.Label()))
            Limits.Require(_labels.Count < Limits.Variables, "variables", Limits.Variables);
    }

    private void ReadInfo(ref JsonCursor json)
    {
        for (; json.NextField() is { } field; json.Skip())
            _isNegated |= field == Negated && json.Token == JsonTokenType.True;
    }

    private Problem Build()
    {
        var type = Required(_type, "variable_type");
        var labels = Required(_labels, "variable_labels");
        var linear = Required(_linear, "linear_biases");
        var quadratic = Required(_quadratic, "quadratic_biases");
        var heads = Required(_heads, "quadratic_head");
        var tails = Required(_tails, "quadratic_tail");
        if (type is not ("SPIN" or "BINARY"))
            throw source.Error(0, $"its variable_type is '{type}', and must be SPIN or BINARY.");
        if (linear.Count != labels.Count)
            throw source.Error(0, $"it has {labels.Count} labels and {linear.Count} linear biases, which must be as many.");
        if (heads.Count != quadratic.Count || tails.Count != quadratic.Count)
            throw source.Error(0, $"it has {quadratic.Count} quadratic biases, {heads.Count} heads and {tails.Count} tails, which must be as many.");

        var builder = new ProblemBuilder();
        builder.AddConstant(_offset);
        for (var i = 0; i < labels.Count; i++)
            builder.AddTerm(linear[i], builder.AddVariable(labels[i]));
        builder.ExpectProducts(quadratic.Count);
        for (var k = 0; k < quadratic.Count; k++)
        {
            if (heads[k] == tails[k] || Math.Max(heads[k], tails[k]) >= labels.Count)
                throw source.Error(0,
                    $"interaction {k} joins the positions {heads[k]} and {tails[k]}, which must be two of 0 to {labels.Count - 1}.");
            builder.AddTerm(quadratic[k], heads[k], tails[k]);
        }
        var terms = _isNegated ? builder.Build().Negated() : builder.Build();
        return type == "SPIN" ? Spins.From(terms) : terms;
    }

    private T Required<T>(T? value, string field) where T : class =>
        value ?? throw source.Error(0,
            $"this JSON has no field '{field}'. Quadrille reads dimod's BQM from to_serializable, bqpjson, and a matrix as nested lists.");
}
