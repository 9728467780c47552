namespace Quadrille.Solver.Presolve;

/// <summary>
/// Fixes variables of an unconstrained problem by its <see cref="LiteralNetwork"/>, and all of a submodular one. If that leaves some,
/// it probes as Boros, Hammer and Tavares do: what has one value under both values of a variable is fixed, and what follows it is tied
/// to it. Each find holds for some optimum, and not for all, so the next is sought in the problem that is left.
/// </summary>
internal static class RoofDuality
{
    /// <summary>Probing ends after this many steps, and this many more for each variable that it has removed.</summary>
    private const long Patience = 1_000_000;
    private const long PatiencePerFind = 100_000;

    /// <summary>Building the next problem costs about as many steps for each product.</summary>
    private const int StepsPerProduct = 40;

    public static Substitution? Find(SolveMonitor monitor)
    {
        var aliases = new Aliases(monitor.Form.N);
        List<int> kept = [.. Enumerable.Range(0, monitor.Form.N)];
        Substitution? found = null;
        var steps = 0L;
        var loss = 0.0;
        var probe = 0;
        while (kept.Count > 0 && steps < Allowed(aliases))
        {
            var form = found?.Form ?? monitor.Form;
            var network = new LiteralNetwork(form);
            if (network.Solve(monitor.Token) is not { } values)
                return null;
            var before = aliases.Removed;
            Learn(aliases, kept, Aliases.Zero, values, values);
            for (var tries = 0; tries < kept.Count && aliases.Removed == before && steps + network.Steps < Allowed(aliases); tries++)
            {
                probe = (probe + 1) % kept.Count;
                if (network.Probe(probe, false, monitor.Token) is not { } ifZero || network.Probe(probe, true, monitor.Token) is not { } ifOne)
                    return null;
                Learn(aliases, kept, kept[probe], ifZero, ifOne);
            }
            if (aliases.Removed == before)
                break;
            loss += found is null ? network.Loss : form.ToUnits(network.Loss) + (4 * monitor.Form.Rounding);
            steps += network.Steps + (StepsPerProduct * monitor.Form.PairCount);
            found = new Substitution(monitor.Form, aliases, "by roof duality", loss);
            kept = found.Kept;
        }
        return found;
    }

    private static long Allowed(Aliases aliases) => Patience + (PatiencePerFind * aliases.Removed);

    private static void Learn(Aliases aliases, List<int> variables, int probed, sbyte[] ifZero, sbyte[] ifOne)
    {
        for (var k = 0; k < variables.Count; k++)
        {
            if (ifZero[k] != Propagation.Free && ifOne[k] != Propagation.Free)
                aliases.Tie(variables[k], ifZero[k] == ifOne[k] ? Aliases.Zero : probed, differ: ifZero[k] == 1);
        }
    }
}
