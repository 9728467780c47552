using System.Runtime.CompilerServices;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Partitions;

/// <summary>A <see cref="ClusterModel"/>, by the <see cref="PartitionSolver"/>.</summary>
internal sealed class PartitionsEngine : TreeEngine
{
    // The race asks several times, and recognising the model reads all rows.
    private static readonly ConditionalWeakTable<MinForm, ClusterModel?> Models = [];

    public override string Name => "partitions";

    public override bool FindsItsOwnSolution => true;

    public override Fit Judge(MinForm form) => ModelOf(form) is null ? Fit.None : Fit.Good;

    public override double StartUp(MinForm form) => PartitionSolver.WorkOf(ModelOf(form)!);

    protected override Func<NodeSolver> Prepare(SolveMonitor monitor) => () => new PartitionSolver(monitor, ModelOf(monitor.Form)!);

    private static ClusterModel? ModelOf(MinForm form) => Models.GetValue(form, ClusterModel.Find);
}
