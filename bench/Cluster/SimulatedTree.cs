using Quadrille.Problems.Generators;

namespace Quadrille.Bench;

/// <summary>
/// An unbalanced search tree that costs no processor time. A node's work is shared among 2 to 12 children by weights that span orders
/// of magnitude. The shares that the search reports are off by a random factor at each level, as a real search's guesses are.
/// </summary>
internal sealed class SimulatedTree(double totalSeconds)
{
    private const double LeafSeconds = 0.02;

    /// <summary>Searches depth first for so many seconds, taking from the stack and leaving on it. Returns the seconds used.</summary>
    public double Search(List<Subtree> stack, double seconds)
    {
        var used = 0.0;
        while (stack.Count > 0 && used < seconds)
        {
            var subtree = stack[^1];
            stack.RemoveAt(stack.Count - 1);
            var (work, seed) = Locate(subtree.Path);
            if (work <= Math.Max(LeafSeconds, seconds - used))
            {
                used += work;
                continue;
            }
            var children = Children(seed);
            var guessed = children.Sum(child => child.Guess);
            stack.AddRange(
                from child in children.Index()
                orderby child.Item.Guess
                let share = subtree.Share * child.Item.Guess / guessed
                select new Subtree([.. subtree.Path, new Decision(child.Index, true)], Bound: -Math.Log(share), share));
        }
        return used;
    }

    private static (double Weight, double Guess)[] Children(ulong seed)
    {
        var random = new SplitMix64(seed);
        var weights = Enumerable.Range(0, random.Between(2, 12)).Select(_ => Math.Pow(1000, random.Unit())).ToArray();
        var sum = weights.Sum();
        return Array.ConvertAll(weights, weight => (weight / sum, weight * Math.Pow(3, (2 * random.Unit()) - 1)));
    }

    private (double Work, ulong Seed) Locate(Decision[] path)
    {
        var (work, seed) = (totalSeconds, 1UL);
        foreach (var step in path)
        {
            work *= Children(seed)[step.Variable].Weight;
            seed = (seed * 0x9E3779B97F4A7C15) + (ulong)step.Variable + 1;
        }
        return (work, seed);
    }
}
