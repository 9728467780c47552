using Quadrille.Solver;

namespace Quadrille.Tests.Solver.Paper;

public sealed class ExactMethodTests
{
    private static readonly Method[] Exact = [Method.Pl1, Method.Pl2, Method.Pl2Prime, Method.Dl1, Method.Dl2, Method.Dl2Prime, Method.Standard];

    public static MatrixTheoryData<Method, Backend> Combinations => new(Exact, Enum.GetValues<Backend>());

    [Theory]
    [MemberData(nameof(Combinations))]
    public void Every_method_on_every_back_end_equals_enumeration(Method method, Backend backend)
    {
        foreach (var (problem, settings, context) in Cases(method, backend, 12, Data.Signed, Data.Decimal, Data.NonNegative))
            Enumeration.AssertProved(problem, Enumeration.Optimum(problem), QuadraticSolver.Solve(problem, settings), context);
    }

    [Theory]
    [MemberData(nameof(Combinations))]
    public void Data_that_is_no_short_decimal_is_proved_or_refused_by_cp_sat(Method method, Backend backend)
    {
        foreach (var (problem, settings, context) in Cases(method, backend, 6, Data.Real))
        {
            var result = QuadraticSolver.Solve(problem, settings);
            if (backend == Backend.CpSat && result.StopReason == StopReason.TooLarge)
                Assert.Contains("overflow", result.Note);
            else
                Enumeration.AssertProved(problem, Enumeration.Optimum(problem), result, context);
        }
    }

    [Theory]
    [MemberData(nameof(Combinations))]
    public void Huge_and_mixed_coefficients_never_give_a_wrong_claim(Method method, Backend backend)
    {
        foreach (var (problem, settings, context) in Cases(method, backend, 12, Data.Huge, Data.Mixed))
        {
            var assert = backend == Backend.CpSat ? Enumeration.AssertProved : (Action<Problem, double?, SolveResult, string>)Enumeration.AssertSound;
            assert(problem, Enumeration.Optimum(problem), QuadraticSolver.Solve(problem, settings), context);
        }
    }

    [Theory]
    [InlineData(Method.RPl1)]
    [InlineData(Method.RPl2)]
    public void Lp_bounds_are_valid(Method method)
    {
        foreach (var (problem, settings, context) in Cases(method, Backend.Scip, 54, Enum.GetValues<Data>()))
        {
            var result = QuadraticSolver.Solve(problem, settings);
            Enumeration.AssertSound(problem, Enumeration.Optimum(problem), result, context);
            Assert.True(result.Status is SolveStatus.BoundOnly or SolveStatus.Infeasible, context);
        }
    }

    private static IEnumerable<(Problem, SolveSettings, string)> Cases(Method method, Backend backend, int seeds, params Data[] kinds) =>
        from data in kinds
        from seed in RandomProblems.Seeds(seeds)
        let pick = (seed / 6) + (int)method + (3 * (int)backend) + (4 * (int)data)
        let settings = new SolveSettings { Method = method, Backend = backend, Relaxation = (Relaxation)(pick % 3), Split = (Split)(pick / 3 % 3) }
        select (RandomProblems.Make(seed, data), settings, $"seed {seed}, {data}, {SettingTable.Identity(settings)}");
}
