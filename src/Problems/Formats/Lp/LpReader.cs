namespace Quadrille.Problems.Formats;

/// <summary>The CPLEX LP format, with products in brackets that a following <c>/ 2</c> halves.</summary>
internal sealed class LpReader
{
    private readonly LpLexer _lexer;
    private readonly MixedModel _model = new();

    private LpReader(SourceText source) => _lexer = new LpLexer(source);

    public static Reading Read(SourceText source)
    {
        var reader = new LpReader(source);
        try
        {
            return reader.ReadSections();
        }
        catch (LimitException error)
        {
            throw reader._lexer.Error(error.Message);
        }
    }

    private bool InSection => _lexer.Token is not (LpToken.Keyword or LpToken.EndOfFile);

    private Reading ReadSections()
    {
        // PuLP writes no objective where there is none.
        if (_lexer is not { Token: LpToken.Keyword, Section: LpSection.Constraints })
            ReadObjective();
        while (_lexer is not { Token: LpToken.Keyword, Section: LpSection.End })
        {
            if (_lexer.Token != LpToken.Keyword)
                throw _lexer.Unexpected(_lexer.Token == LpToken.EndOfFile ? "End" : "+, - or the next section");
            var (section, title) = (_lexer.Section, SourceText.Quote(_lexer.Text));
            _lexer.Next();
            while (InSection)
                ReadItem(section, title);
        }
        _lexer.Next();
        if (_lexer.Token != LpToken.EndOfFile)
            throw _lexer.Unexpected("nothing after End");
        return Reading.Of(_model);
    }

    private void ReadObjective()
    {
        if (_lexer is not { Token: LpToken.Keyword, Section: LpSection.Minimize or LpSection.Maximize })
            throw _lexer.Unexpected("Minimize or Maximize");
        _model.Sense = _lexer.Section == LpSection.Maximize ? Sense.Max : Sense.Min;
        _lexer.Next();
        _lexer.Accept(LpToken.Label);
        _model.Constant = ReadSum(null);
    }

    private void ReadItem(LpSection section, string title)
    {
        switch (section)
        {
            case LpSection.Constraints:
                ReadConstraint();
                break;
            case LpSection.Bounds:
                ReadBound();
                break;
            case LpSection.Binaries when _lexer.StartsLine && _lexer.Is("int") && !_model.TryFind(_lexer.Text, out _):
                throw _lexer.Error("'int' is neither a section nor a variable of the model. List integers under Generals.");
            case LpSection.Binaries:
                _model.Columns[ReadVariable()].IsBinary = true;
                break;
            case LpSection.Generals:
                _model.Columns[ReadVariable()].IsInteger = true;
                break;
            case LpSection.Sos:
                ReadSetItem();
                break;
            default:
                throw _lexer.Error($"the section {title} is not supported. State it as linear, quadratic or indicator constraints under Subject To.");
        }
    }

    /// <summary>The start of a set, as in <c>name: S1 ::</c>, or a member with its weight, as in <c>x:1</c>.</summary>
    private void ReadSetItem()
    {
        var line = _lexer.Line;
        var label = _lexer.Token == LpToken.Label ? _lexer.Text.ToArray() : null;
        _lexer.Accept(LpToken.Label);
        if (_lexer.Token == LpToken.SetType)
        {
            var name = label is null ? $"sos{_model.Sets.Count + 1}" : SourceText.Decode(label);
            if (_lexer.Text is not [(byte)'S' or (byte)'s', (byte)'1'])
                throw _lexer.Error(MixedModel.OtherSet(name));
            _model.Sets.Add(new Sos1(name, []));
            _lexer.Next();
            return;
        }
        if (label is null || _model.Sets.Count == 0)
            throw _lexer.Unexpected("a set such as 'name: S1 :: x:1 y:2'");
        _model.Sets[^1].Variables.Add(_model.Variable(label, line));
        ReadValue();
    }

    /// <summary>Reads terms into the row, or into the objective if there is none. Returns the sum of the constants among them.</summary>
    private double ReadSum(Row? row)
    {
        var constant = 0.0;
        for (var first = true; _lexer.Token is LpToken.Plus or LpToken.Minus || (first && _lexer.Token is LpToken.Number or LpToken.Name or LpToken.Open); first = false)
        {
            var coefficient = ReadCoefficient(out var hasNumber);
            if (_lexer.Token == LpToken.Open)
                ReadBracket(coefficient, row);
            else if (_lexer.Token == LpToken.Name || !hasNumber)
                ReadTerm(coefficient, row);
            else
                constant = Decimals.Add(constant, coefficient);
        }
        return constant;
    }

    private void ReadTerm(double coefficient, Row? row)
    {
        var i = ReadVariable();
        if (_lexer.Token is LpToken.Times or LpToken.Power)
            ReadProduct(coefficient, i, row);
        else if (row is null)
            _model.AddLinear(coefficient, i);
        else
            _model.AddTerm(_model.Rows.Count, coefficient, i);
    }

    private void ReadBracket(double factor, Row? row)
    {
        var first = _model.ProductsOf(row).Length;
        _lexer.Next();
        for (var leading = true; !_lexer.Accept(LpToken.Close); leading = false)
        {
            if (!leading && _lexer.Token is not (LpToken.Plus or LpToken.Minus))
                throw _lexer.Unexpected("+, - or ]");
            var coefficient = ReadCoefficient(out _);
            ReadProduct(coefficient, ReadVariable(), row);
        }
        if (_lexer.Accept(LpToken.Slash))
        {
            if (_lexer is not { Token: LpToken.Number, Value: 2 })
                throw _lexer.Unexpected("2 after the bracket's /");
            _lexer.Next();
            factor /= 2;
        }
        foreach (ref var entry in _model.ProductsOf(row)[first..])
            entry = entry with { Value = Math.Abs(factor) is 0.5 or 1 ? entry.Value * factor : Decimals.Multiply(entry.Value, factor) };
    }

    private void ReadProduct(double coefficient, int i, Row? row)
    {
        if (_lexer.Accept(LpToken.Times))
            _model.AddProduct(coefficient, i, ReadVariable(), row);
        else if (_lexer.Accept(LpToken.Power) && _lexer is { Token: LpToken.Number, Value: 2 } && _lexer.Accept(LpToken.Number))
            _model.AddProduct(coefficient, i, i, row);
        else
            throw _lexer.Unexpected("a product such as x * y, or a square such as x ^ 2");
        if (_lexer.Token is LpToken.Times or LpToken.Power)
            throw _lexer.Error("a term has more than two factors. Quadrille solves quadratic problems.");
    }

    private double ReadCoefficient(out bool hasNumber)
    {
        var coefficient = ReadSign();
        hasNumber = _lexer.Token == LpToken.Number;
        if (!hasNumber)
            return coefficient;
        coefficient *= Limits.RequireCoefficient(_lexer.Value);
        _lexer.Next();
        if (_lexer.Accept(LpToken.Times) && _lexer.Token is not (LpToken.Name or LpToken.Open))
            throw _lexer.Unexpected("a variable");
        return coefficient;
    }

    private double ReadSign()
    {
        var sign = 1.0;
        for (; _lexer.Token is LpToken.Plus or LpToken.Minus; _lexer.Next())
            sign = _lexer.Token == LpToken.Minus ? -sign : sign;
        return sign;
    }

    private int ReadVariable()
    {
        if (_lexer.Token != LpToken.Name)
            throw _lexer.Unexpected("a variable");
        if (_lexer.Text.Length is 3 or 8 && (_lexer.Is("nan") || IsInfinity))
            throw _lexer.Error($"{SourceText.Quote(_lexer.Text)} cannot be a coefficient or a variable.");
        var index = _model.Variable(_lexer.Text, _lexer.Line);
        _lexer.Next();
        return index;
    }

    private bool IsInfinity => _lexer.Is("inf") || _lexer.Is("infinity");

    private bool IsRelation => _lexer.Token is LpToken.Less or LpToken.Greater or LpToken.Equal;

    private void ReadConstraint()
    {
        var row = new Row(_lexer.Token == LpToken.Label ? SourceText.Decode(_lexer.Text) : null);
        _lexer.Accept(LpToken.Label);
        var terms = _model.TermCount;
        ReadComparison(row);
        if (_lexer.Token == LpToken.Arrow)
        {
            var isCondition = _model.TermCount == terms + 1
                && row is { Products: null, Lower: 0, Upper: 0 } or { Products: null, Lower: 1, Upper: 1 };
            if (!isCondition || _model.TakeLastTerm() is not { Value: 1 } term)
                throw _lexer.Error("expected a condition such as 'b = 1' before ->.");
            _lexer.Next();
            ReadComparison(row = new Row(row.Name) { Condition = (term.Column, row.Lower == 1) });
        }
        if (InSection && !_lexer.StartsLine && _lexer.Token != LpToken.Label)
            throw _lexer.Unexpected("the end of the constraint after its right-hand side, which must be one number");
        _model.AddRow(row);
    }

    private void ReadComparison(Row row)
    {
        var (termsBefore, left) = (_model.TermCount, ReadSum(row));
        var relation = ReadRelation();
        if (_model.TermCount > termsBefore)
        {
            SetSide(row, relation, Decimals.Add(ReadValue(), -left));
        }
        else
        {
            // The constraint starts with a number, as in "2 <= x + y <= 5".
            var constant = ReadSum(row);
            SetSide(row, Mirror(relation), Decimals.Add(left, -constant));
            if (IsRelation)
                SetSide(row, ReadRelation(), Decimals.Add(ReadValue(), -constant));
        }
    }

    private void ReadBound()
    {
        Column column;
        if (_lexer.Token == LpToken.Name && !IsInfinity)
        {
            column = _model.Columns[ReadVariable()];
            if (_lexer.Is("free") && _lexer.Accept(LpToken.Name))
                (column.Lower, column.Upper) = (double.NegativeInfinity, double.PositiveInfinity);
            else
                SetBound(column, ReadRelation(), ReadValue());
            return;
        }
        var (value, relation) = (ReadValue(), ReadRelation());
        column = _model.Columns[ReadVariable()];
        SetBound(column, Mirror(relation), value);
        if (IsRelation)
            SetBound(column, ReadRelation(), ReadValue());
    }

    private LpToken ReadRelation()
    {
        var relation = IsRelation ? _lexer.Token : throw _lexer.Unexpected("<=, >= or =");
        _lexer.Next();
        return relation;
    }

    private double ReadValue()
    {
        var sign = ReadSign();
        var value = IsInfinity ? double.PositiveInfinity : _lexer.Token == LpToken.Number ? _lexer.Value : throw _lexer.Unexpected("a number");
        _lexer.Next();
        return MixedModel.AsBound(sign * value);
    }

    private static LpToken Mirror(LpToken relation) => relation == LpToken.Less ? LpToken.Greater : relation == LpToken.Greater ? LpToken.Less : relation;

    private static void SetSide(Row row, LpToken relation, double value) =>
        (row.Lower, row.Upper) = (relation == LpToken.Less ? row.Lower : Math.Max(row.Lower, value), relation == LpToken.Greater ? row.Upper : Math.Min(row.Upper, value));

    private static void SetBound(Column column, LpToken relation, double value) =>
        (column.Lower, column.Upper) = (relation == LpToken.Less ? column.Lower : value, relation == LpToken.Greater ? column.Upper : value);
}
