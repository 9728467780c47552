using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(ClustersFirst))]

namespace Quadrille.Tests.Fixtures;

/// <summary>The cluster tests run one at a time and outlast all the others, so they start first, and the others run beside them.</summary>
public sealed class ClustersFirst : ITestCollectionOrderer
{
    private static readonly string?[] Longest = [typeof(Clusters).FullName, typeof(WaitingClusters).FullName];

    public IReadOnlyCollection<TTestCollection> OrderTestCollections<TTestCollection>(IReadOnlyCollection<TTestCollection> testCollections)
        where TTestCollection : ITestCollection =>
        [.. testCollections.OrderBy(collection => !Longest.Contains(collection.TestCollectionClassName))];
}
