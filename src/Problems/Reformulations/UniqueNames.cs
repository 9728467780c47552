namespace Quadrille.Problems.Reformulations;

/// <summary>Names for added variables that none of the user's has.</summary>
internal sealed class UniqueNames(IEnumerable<string> given)
{
    private HashSet<string>? _taken;

    public string Take(string wanted)
    {
        _taken ??= [.. given];
        while (!_taken.Add(wanted))
            wanted += "_";
        return wanted;
    }
}
