using Quadrille.Solver.Linear;

namespace Quadrille.Solver.Auto;

/// <summary>
/// The standard linearization, strengthened as in Sherali and Adams's first level: an equation that picks one of a group
/// is multiplied by each variable that has a product with the group, which gives sum_j y_ij = x_i.
/// </summary>
internal sealed class ProductModel
{
    private readonly LinearModel _model;
    private readonly Dictionary<(int, int), int> _products = [];
    private readonly HashSet<(int Group, int Variable)> _multiplied = [];
    private readonly int[] _groupOf;
    private readonly List<int[]> _groups = [];

    private ProductModel(MinForm form, double scale)
    {
        (_model, _groupOf) = (LinearModel.Over(form, scale), [.. Enumerable.Repeat(-1, form.N)]);
        foreach (var row in form.Constraints.Rows.Where(StructureRecognition.PicksOne).OrderBy(row => row.Variables.Length).Where(row => row.Variables.All(j => _groupOf[j] < 0)))
        {
            Array.ForEach(row.Variables, j => _groupOf[j] = _groups.Count);
            _groups.Add(row.Variables);
        }
    }

    public static LinearModel Build(MinForm form, double scale)
    {
        var builder = new ProductModel(form, scale);
        for (var i = 0; i < form.N; i++)
        {
            builder._model.SetCost(i, scale * form.C[i]);
            for (var k = form.Pairs.Starts[i]; k < form.Pairs.Starts[i + 1]; k++)
            {
                if (form.Pairs.Columns[k] > i)
                    builder.AddPair(i, form.Pairs.Columns[k], form.Pairs.Values[k]);
            }
        }
        return builder._model;
    }

    private void AddPair(int i, int j, double coefficient)
    {
        var (first, second) = (_groupOf[i], _groupOf[j]);
        if (first >= 0 && first == second)
            return;
        var product = Product(i, j);
        _model.SetCost(product, _model.Scale * coefficient);
        if (first < 0 || second < 0)
        {
            Paper.StandardLinearization.Tie(_model, product, i, j);
            return;
        }
        Array.ForEach(_groups[first], variable => Multiply(second, variable));
        Array.ForEach(_groups[second], variable => Multiply(first, variable));
    }

    private void Multiply(int group, int variable)
    {
        if (_multiplied.Add((group, variable)))
            _model.AddRow([.. _groups[group].Select(j => Product(variable, j)), variable], [.. _groups[group].Select(_ => 1.0), -1], 0, 0);
    }

    private int Product(int i, int j)
    {
        var key = (Math.Min(i, j), Math.Max(i, j));
        return _products.TryGetValue(key, out var column) ? column : _products[key] = _model.AddContinuous(0, 1, 0);
    }
}
