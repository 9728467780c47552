namespace Quadrille.Coordinator.Sweeps;

/// <summary>
/// Finds the versions of a plan's outside solvers, which only workers declare. A run with a version goes to no other. One that is
/// stored while none is known goes to any, and its result says which it had.
/// </summary>
internal static class SolverVersions
{
    /// <summary>The submitter's own <paramref name="declared"/> solvers count first, and then those of the connected workers.</summary>
    public static async Task<SweepPlan> ResolveAsync(Database database, SweepPlan plan, IReadOnlyList<OutsideSolver> declared)
    {
        if (!plan.Demands.Any())
            return plan;
        var workers = await database.ReadAsync(db => db.LiveWorkersAt(database.Now).ToListAsync());
        var connected = workers.SelectMany(worker => worker.OutsideSolvers).Distinct()
            .ToLookup(solver => solver.Name, solver => solver.Version);
        var versions = plan.Demands.ToDictionary(
            name => name, name => declared.FirstOrDefault(own => own.Name == name)?.Version ?? Agreed(name, [.. connected[name]]));
        return plan with { Settings = [.. plan.Settings.Select(each => each.Solver is { } name ? each with { SolverVersion = versions[name] } : each)] };
    }

    /// <summary>Whether a stored run can stand for one that a plan asks for.</summary>
    public static bool MayBeSame(string? stored, string? wanted) => stored is null || wanted is null || stored == wanted;

    private static string? Agreed(string name, List<string> versions) => versions.Count < 2
        ? versions.SingleOrDefault()
        : throw new UsageException(
            $"The workers have different versions of the solver '{name}': {string.Join(" and ", versions.Order())}. "
            + "Give --solvers with the one that is meant, or stop the other workers.");
}
