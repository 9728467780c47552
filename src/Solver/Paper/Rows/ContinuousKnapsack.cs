namespace Quadrille.Solver.Paper.Rows;

/// <summary>An item with a positive profit.</summary>
internal readonly record struct KnapsackItem(double Profit, double Weight);

/// <summary>Dantzig's greedy rule without the sort: the item that is split is found by partitioning, after Balas and Zemel, in linear time.</summary>
internal static class ContinuousKnapsack
{
    /// <summary>The most profit that fits, with one item taken in part. The items are left in an order that makes the next call quicker.</summary>
    public static double Solve(Span<KnapsackItem> items, double room)
    {
        var total = 0.0;
        while (!items.IsEmpty)
        {
            var pivot = items[items.Length / 2];
            var (better, worse, profit, weight) = Partition(items, pivot);
            if (weight > room)
            {
                items = items[..better];
                continue;
            }
            (total, room) = (total + profit, room - weight);
            foreach (var equal in items[better..worse])
            {
                if (equal.Weight > room)
                    return total + (equal.Profit * room / equal.Weight);
                (total, room) = (total + equal.Profit, room - equal.Weight);
            }
            items = items[worse..];
        }
        return total;
    }

    /// <summary>Puts the items more efficient than the pivot first and the less efficient ones last, and sums the former.</summary>
    private static (int Better, int Worse, double Profit, double Weight) Partition(Span<KnapsackItem> items, KnapsackItem pivot)
    {
        var (better, worse, profit, weight) = (0, items.Length, 0.0, 0.0);
        for (var k = 0; k < worse;)
        {
            var item = items[k];
            var lead = (item.Profit * pivot.Weight) - (pivot.Profit * item.Weight);
            if (lead < 0)
            {
                items[k] = items[--worse];
                items[worse] = item;
                continue;
            }
            if (lead > 0)
            {
                items[k] = items[better];
                items[better++] = item;
                (profit, weight) = (profit + item.Profit, weight + item.Weight);
            }
            k++;
        }
        return (better, worse, profit, weight);
    }
}
