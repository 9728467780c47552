namespace Quadrille.Problems.Formats;

/// <summary>
/// The terms of an <see cref="ArrayModel"/>, as four arrays: the constraint, the two variables and the coefficient. A negative index is
/// none: the objective in place of a constraint, a linear term with no second variable, and a constant with neither.
/// </summary>
internal static class ArrayTerms
{
    /// <summary>Before the terms come the variables' bounds and the constraints' sides. A type is B, S, I or R, as dimod has them.</summary>
    public static Instance Read(ArrayModel arrays, string name, Sense sense)
    {
        var model = new MixedModel { Sense = sense };
        AddColumns(arrays, model);
        AddRows(arrays, model);
        var rows = arrays.Next<int>();
        var firsts = arrays.Next<int>();
        var seconds = arrays.Next<int>();
        var values = arrays.Next<double>();
        for (var k = 0; k < values.Length; k++)
        {
            try
            {
                AddTerm(model, rows[k], firsts[k], seconds[k], Limits.RequireCoefficient(values[k]));
            }
            catch (LimitException error)
            {
                throw new LimitException($"{Place(model, rows[k], firsts[k], seconds[k])}: {error.Message}");
            }
        }
        var problem = model.ToProblem();
        var constants = model.Columns.Index().Where(column => column.Item.IsFixed && problem.Origin is null).ToList();
        return new Instance(name, problem)
        {
            FixedNames = constants.ConvertAll(column => column.Item.Name),
            Constants = constants.ConvertAll(column => (column.Index, column.Item.Lower)),
        };
    }

    /// <summary>A graph has the two ends and the weights of its edges.</summary>
    public static Problem ReadGraph(ArrayModel arrays)
    {
        var builder = new ProblemBuilder { Sense = Sense.Max };
        var names = arrays.Names("names")!;
        foreach (var name in names)
            builder.AddVariable(name);
        var firsts = arrays.Next<int>();
        var seconds = arrays.Next<int>();
        var weights = arrays.Next<double>();
        for (var k = 0; k < weights.Length; k++)
        {
            try
            {
                builder.AddEdge(weights[k], firsts[k], seconds[k]);
            }
            catch (LimitException error)
            {
                throw new LimitException($"the edge from '{names[firsts[k]]}' to '{names[seconds[k]]}': {error.Message}");
            }
        }
        return builder.Build();
    }

    private static void AddColumns(ArrayModel arrays, MixedModel model)
    {
        var size = arrays.Size;
        Limits.Require(size <= Limits.Variables, "variables", Limits.Variables);
        var names = arrays.Names("names");
        var types = arrays.Text("types");
        var lower = arrays.Next<double>();
        var upper = arrays.Next<double>();
        for (var j = 0; j < size; j++)
        {
            var name = names?[j] ?? Problem.DefaultName(j);
            model.Columns.Add(types?[j] switch
            {
                null or 'B' => new Column(name) { IsBinary = true },
                'S' => Column.Spin(name),
                var type => new Column(name) { IsInteger = type == 'I', Lower = lower[j], Upper = upper[j] },
            });
        }
    }

    private static void AddRows(ArrayModel arrays, MixedModel model)
    {
        var names = arrays.Names("constraints")!;
        var lower = arrays.Next<double>();
        var upper = arrays.Next<double>();
        for (var r = 0; r < names.Length; r++)
        {
            if (double.IsNaN(lower[r]) || double.IsNaN(upper[r]))
                throw new LimitException($"a side of the constraint '{names[r]}' is NaN. One that is missing is infinite.");
            model.AddRow(new Row(names[r]) { Lower = lower[r], Upper = upper[r] });
        }
    }

    private static void AddTerm(MixedModel model, int r, int i, int j, double value)
    {
        if (value == 0)
            return;
        var row = r < 0 ? null : model.Rows[r];
        if (j >= 0)
            model.AddProduct(value, i, j, row);
        else if (i >= 0 && row is null)
            model.AddLinear(value, i);
        else if (i >= 0)
            model.AddTerm(r, value, i);
        else if (row is null)
            model.Constant = Decimals.Add(model.Constant, value);
        else
            row.AddConstant(value);
    }

    private static string Place(MixedModel model, int r, int i, int j)
    {
        var term = i < 0 ? "the constant"
            : j < 0 ? $"the term in '{model.Columns[i].Name}'"
            : $"the term in '{model.Columns[i].Name}' and '{model.Columns[j].Name}'";
        return r < 0 ? term : $"{term} of the constraint '{model.Rows[r].Name}'";
    }
}
