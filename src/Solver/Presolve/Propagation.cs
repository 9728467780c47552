namespace Quadrille.Solver.Presolve;

/// <summary>
/// Bound propagation on the integer rows: a variable whose other value would put a row's side out of reach is fixed. Each row keeps
/// the least and the most that its sum can still be, and a trail lets a trial be undone.
/// </summary>
internal sealed class Propagation
{
    public const sbyte Free = -1;

    private readonly Constraint[] _rows;
    private readonly List<(int Row, double Coefficient)>[] _columns;
    private readonly double[] _least;
    private readonly double[] _most;
    private readonly double[] _largest;
    private readonly Stack<int> _changedRows = [];

    public Propagation(int count, Constraint[] integerRows)
    {
        _rows = integerRows;
        _columns = new List<(int, double)>[count];
        for (var j = 0; j < count; j++)
            _columns[j] = [];
        _least = new double[_rows.Length];
        _most = new double[_rows.Length];
        _largest = new double[_rows.Length];
        for (var r = 0; r < _rows.Length; r++)
        {
            for (var k = 0; k < _rows[r].Variables.Length; k++)
            {
                var coefficient = _rows[r].Coefficients[k];
                _columns[_rows[r].Variables[k]].Add((r, coefficient));
                _least[r] += Math.Min(coefficient, 0);
                _most[r] += Math.Max(coefficient, 0);
                _largest[r] = Math.Max(_largest[r], Math.Abs(coefficient));
            }
            _changedRows.Push(r);
        }
        Values = new sbyte[count];
        Array.Fill(Values, Free);
    }

    public sbyte[] Values { get; }

    /// <summary>The variables that have a value, in the order in which they got it.</summary>
    public List<int> Trail { get; } = [];

    /// <summary>The terms that it has looked at.</summary>
    public long Steps { get; private set; }

    /// <summary>Sets a free variable and all that follows. Returns false if some row can then not be met.</summary>
    public bool Try(int variable, bool value)
    {
        Set(variable, value);
        return Run();
    }

    public bool Run()
    {
        while (_changedRows.TryPop(out var r))
        {
            if (Tighten(r))
                continue;
            _changedRows.Clear();
            return false;
        }
        return true;
    }

    public void UndoTo(int trailLength)
    {
        while (Trail.Count > trailLength)
        {
            Shift(Trail[^1], -1);
            Values[Trail[^1]] = Free;
            Trail.RemoveAt(Trail.Count - 1);
        }
    }

    /// <summary>Whether giving the variable this value in place of the other could break a row.</summary>
    public bool IsLocked(int variable, bool value)
    {
        foreach (var (r, coefficient) in _columns[variable])
        {
            if (coefficient > 0 == value ? _most[r] > _rows[r].Upper : _least[r] < _rows[r].Lower)
                return true;
        }
        return false;
    }

    private bool Tighten(int r)
    {
        var row = _rows[r];
        if (Math.Min(row.Upper - _least[r], _most[r] - row.Lower) >= _largest[r])
            return true;
        Steps += row.Variables.Length;
        for (var k = 0; k < row.Variables.Length && _least[r] <= row.Upper && _most[r] >= row.Lower; k++)
        {
            var coefficient = row.Coefficients[k];
            if (Values[row.Variables[k]] != Free)
                continue;
            if (_least[r] + Math.Abs(coefficient) > row.Upper)
                Set(row.Variables[k], coefficient < 0, except: row.Lower > _least[r] ? -1 : r);
            else if (_most[r] - Math.Abs(coefficient) < row.Lower)
                Set(row.Variables[k], coefficient > 0, except: row.Upper < _most[r] ? -1 : r);
        }
        return _least[r] <= row.Upper && _most[r] >= row.Lower;
    }

    private void Set(int variable, bool value, int except = -1)
    {
        Values[variable] = (sbyte)(value ? 1 : 0);
        Trail.Add(variable);
        Shift(variable, +1);
        foreach (var (r, _) in _columns[variable])
        {
            if (r != except && !(_changedRows.TryPeek(out var top) && top == r))
                _changedRows.Push(r);
        }
    }

    private void Shift(int variable, int direction)
    {
        Steps += _columns[variable].Count;
        foreach (var (r, coefficient) in _columns[variable])
        {
            if (coefficient > 0 == (Values[variable] == 1))
                _least[r] += direction * Math.Abs(coefficient);
            else
                _most[r] -= direction * Math.Abs(coefficient);
        }
    }
}
