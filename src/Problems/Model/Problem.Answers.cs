using Quadrille.Problems.Reformulations;

namespace Quadrille.Problems;

// A problem and its solutions in the user's own terms.
public sealed partial class Problem
{
    /// <summary>The model that it was made from; null if that was a 0-1 program with linear rows.</summary>
    internal Origin? Origin { get; private init; }

    internal int UserVariableCount => Origin?.Model.Columns.Length ?? VariableCount;

    internal int UserConstraintCount => Origin?.Model is { } model ? model.Rows.Length + model.Sets.Length : ConstraintCount;

    /// <summary>A solution in the model's own variables: 0 or 1, -1 or 1 for a spin, and an integer's or a slack's value.</summary>
    /// <param name="solution">The 0-1 variables at 1, as a result has them.</param>
    public IReadOnlyDictionary<string, double> Values(IReadOnlyList<int> solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        if (solution.Any(variable => (uint)variable >= (uint)VariableCount))
            throw new ArgumentOutOfRangeException(nameof(solution), "It holds an index that is no variable of this problem.");
        return new OrderedDictionary<string, double>(UserValues(solution).Select((value, j) => KeyValuePair.Create(UserVariableName(j), value)));
    }

    /// <summary>The inverse of <see cref="Values"/>, such as for a starting solution. A variable that is left out is 0, and a spin -1.</summary>
    /// <param name="values">Values by the names of the model's own variables.</param>
    /// <exception cref="ArgumentException">A name is no variable's, or a value is none that its variable can have.</exception>
    public IReadOnlyList<int> Solution(IReadOnlyDictionary<string, double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        var names = Enumerable.Range(0, UserVariableCount).Select(UserVariableName).ToList();
        if (values.Keys.Except(names).FirstOrDefault() is { } stranger)
            throw new ArgumentException($"'{stranger}' is no variable of this problem.", nameof(values));
        return OnesOf([.. names.Select((name, j) => values.GetValueOrDefault(name, UnlistedValue(j)))])
            ?? throw new ArgumentException("A value is none that its variable's type, its bounds and the linear constraints allow.", nameof(values));
    }

    /// <summary>
    /// The same problem as a QUBO, with its constraints as penalties. Its first variables are this problem's, and then come slacks.
    /// </summary>
    /// <param name="weight">What breaking a constraint costs at least. Null gives one that provably keeps the optimum.</param>
    /// <exception cref="ArgumentException">A constraint's numbers are too long for an exact penalty, or the QUBO would pass a limit.</exception>
    public Problem WithPenalties(double? weight = null)
    {
        if (weight is { } given && !(given > 0))
            throw new ArgumentOutOfRangeException(nameof(weight), "It must be above 0.");
        return PenaltyForm.Of(this, weight).Qubo;
    }

    internal Problem With(Origin origin) => new(Sense, Constant, Linear, Pairs, Constraints, Names) { Origin = origin };

    internal string UserVariableName(int j) => Origin?.Model.Columns[j].Name ?? VariableName(j);

    /// <summary>What a solution that does not list a variable means by that.</summary>
    internal double UnlistedValue(int j) => Origin?.Model.Columns[j] is { } column ? column.IsSpin ? -1 : column.IsFixed ? column.Lower : 0 : 0;

    internal double[] UserValues(IReadOnlyList<int> ones)
    {
        if (Origin is not null)
            return Origin.Values(ones);
        var values = new double[VariableCount];
        foreach (var variable in ones)
            values[variable] = 1;
        return values;
    }

    /// <summary>Null if a value is none that its variable can have.</summary>
    internal int[]? OnesOf(double[] values) => Origin is not null ? Origin.Ones(values)
        : values.AsSpan().ContainsAnyExcept(0.0, 1.0) ? null
        : [.. Enumerable.Range(0, values.Length).Where(j => values[j] == 1)];

    /// <summary>The user's variables that are 1, without those that are constants.</summary>
    internal IEnumerable<string> NamesAtOne(IReadOnlyList<int> ones) => Origin is null
        ? ones.Select(VariableName)
        : UserValues(ones).Index().Where(value => value.Item == 1 && !Origin.Model.Columns[value.Index].IsFixed)
            .Select(value => UserVariableName(value.Index));
}
