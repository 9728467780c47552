namespace Quadrille.Problems.Formats;

/// <summary>A published result.</summary>
/// <param name="Status"><c>optimal</c>, <c>best-known</c> or <c>infeasible</c>.</param>
/// <param name="Value">The value, unless the instance is infeasible.</param>
/// <param name="HalfUnit">Half a unit of the value's last digit, by which it may have been rounded.</param>
internal sealed record KnownValue(string Status, double? Value, double HalfUnit);

/// <summary>MIPLIB's <c>.solu</c> format: lines such as <c>=opt= name value</c>. It states no sense.</summary>
internal static class SoluFile
{
    /// <summary>The values by instance name. A name keeps the folders that stand before it, with slashes.</summary>
    public static Dictionary<string, KnownValue> Read(SourceText source)
    {
        var tokens = new Tokenizer(source);
        var known = new Dictionary<string, KnownValue>(StringComparer.Ordinal);
        while (!tokens.AtEnd)
        {
            var marker = tokens.Text("a marker").ToLowerInvariant();
            var status = marker switch
            {
                "=opt=" => "optimal",
                "=best=" => "best-known",
                "=inf=" => "infeasible",
                "=bestdual=" or "=feas=" or "=unkn=" or "=unbd=" => null,
                _ => throw tokens.Error($"expected =opt=, =best=, =bestdual=, =feas=, =inf= or =unkn=, found '{marker}'."),
            };
            var path = tokens.OnLine("the instance's name").Text("the instance's name").Replace('\\', '/');
            var name = path[..(path.LastIndexOf('/') + 1)] + FormatTable.InstanceName(path);
            var value = status is null ? null : status == "infeasible" ? new KnownValue(status, null, 0) : ReadValue(tokens, status);
            if (status is null or "infeasible")
                tokens.SkipLine();
            tokens.EndLine("the value");
            if (value is not null && !known.TryAdd(name, value) && known[name] != value)
                throw tokens.Error($"'{name}' is listed twice, with different values.");
        }
        return known;
    }

    private static KnownValue ReadValue(Tokenizer tokens, string status)
    {
        var token = tokens.OnLine("the value").Word("the value");
        var (value, halfUnit) = Numbers.WithHalfUnit(SourceText.Decode(token)) ?? throw tokens.Unexpected(token, "a value");
        return new KnownValue(status, value, halfUnit);
    }
}
