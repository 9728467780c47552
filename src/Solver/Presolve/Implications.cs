namespace Quadrille.Solver.Presolve;

/// <summary>
/// The variables that the rows fix or tie, by <see cref="Propagation"/>, <see cref="Dominance"/> and probing (Savelsbergh). A probe
/// tries both values of a variable. If one fails, the other holds. What both imply is fixed, and what follows the variable is tied to it.
/// </summary>
internal sealed class Implications
{
    /// <summary>Probing ends after this many steps of propagation without a find.</summary>
    private const long Patience = 300_000;

    private const int MostRounds = 20;

    private readonly MinForm _form;
    private readonly Propagation _state;
    private readonly Aliases _aliases;

    // A variable of a row that is not integer stays, since the row's tolerance depends on its terms.
    private readonly bool[] _isPinned;

    private Implications(MinForm form)
    {
        _form = form;
        _aliases = new Aliases(form.N);
        _isPinned = new bool[form.N];
        var integerRows = new List<Constraint>();
        foreach (var (r, row) in form.Constraints.Rows.Index())
        {
            if (form.Constraints.IsInteger[r])
                integerRows.Add(row);
            else
                Array.ForEach(row.Variables, variable => _isPinned[variable] = true);
        }
        _state = new Propagation(form.N, [.. integerRows]);
    }

    /// <summary>Null if no point meets the rows.</summary>
    public static Aliases? Find(MinForm form)
    {
        var implications = new Implications(form);
        return implications.Run() ? implications._aliases : null;
    }

    private bool Run()
    {
        if (!_state.Run() || !Probe())
            return false;
        FixDominated();
        foreach (var variable in _state.Trail)
        {
            if (!_isPinned[variable] && !_aliases.Tie(variable, Aliases.Zero, _state.Values[variable] == 1))
                return false;
        }
        return true;
    }

    private bool Probe()
    {
        var lastFind = _state.Steps;
        var ifZero = new sbyte[_form.N];
        Array.Fill(ifZero, Propagation.Free);
        for (var variable = 0; variable < _form.N && _state.Steps - lastFind < Patience; variable++)
        {
            var known = _state.Trail.Count + _aliases.Removed;
            if (_state.Values[variable] == Propagation.Free && _aliases.Find(variable).Root == variable && !Probe(variable, ifZero))
                return false;
            if (_state.Trail.Count + _aliases.Removed > known)
                lastFind = _state.Steps;
        }
        return true;
    }

    private bool Probe(int variable, sbyte[] ifZero)
    {
        var start = _state.Trail.Count;
        var mayBeZero = _state.Try(variable, false);
        var followers = _state.Trail[(start + 1)..];
        followers.ForEach(follower => ifZero[follower] = _state.Values[follower]);
        _state.UndoTo(start);
        var mayBeOne = _state.Try(variable, true);

        var certain = new List<(int Variable, bool Value)>();
        var isConsistent = true;
        foreach (var follower in followers)
        {
            var ifOne = _state.Values[follower];
            if (mayBeZero && mayBeOne && ifOne == ifZero[follower])
                certain.Add((follower, ifOne == 1));
            else if (mayBeZero && mayBeOne && ifOne != Propagation.Free && !_isPinned[variable] && !_isPinned[follower])
                isConsistent &= _aliases.Tie(follower, variable, differ: ifOne == 0);
        }
        _state.UndoTo(start);
        if (mayBeZero != mayBeOne)
            certain.Add((variable, mayBeOne));
        return isConsistent && (mayBeZero || mayBeOne) && certain.TrueForAll(each => Fix(each.Variable, each.Value));
    }

    private bool Fix(int variable, bool value) =>
        _state.Values[variable] == Propagation.Free ? _state.Try(variable, value) : _state.Values[variable] == 1 == value;

    /// <summary>A value that no row objects to forces nothing, and only loosens the rows for the next.</summary>
    private void FixDominated()
    {
        var before = -1;
        for (var round = 0; round < MostRounds && _state.Trail.Count > before; round++)
        {
            before = _state.Trail.Count;
            for (var variable = 0; variable < _form.N; variable++)
            {
                if (_state.Values[variable] == Propagation.Free && !_isPinned[variable] && Dominance.BetterValue(_form, _state, variable) is { } value)
                    _state.Try(variable, value);
            }
        }
    }
}
