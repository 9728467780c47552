namespace Quadrille.Problems.Formats;

/// <summary>The CPLEX LP format, with a quadratic objective in brackets that a following <c>/ 2</c> halves.</summary>
internal sealed class LpReader
{
    private readonly LpLexer _lexer;
    private readonly MixedModel _model;

    private LpReader(SourceText source) => (_lexer, _model) = (new LpLexer(source), new MixedModel(source));

    /// <summary>
    /// Text pasted from a web page has no-break spaces. A name may hold one too, so they are spaces only at a second
    /// try.
    /// </summary>
    public static Reading Read(SourceText source)
    {
        try
        {
            return ReadAsItIs(source);
        }
        catch (InputException) when (source.Bytes.AsSpan().IndexOf("\u00A0"u8) >= 0)
        {
            return ReadAsItIs(SourceText.FromString(source.Name, source.ToString().Replace('\u00A0', ' ')));
        }
    }

    private static Reading ReadAsItIs(SourceText source)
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
        if (_lexer is { Token: LpToken.Keyword, Section: LpSection.Constraints })
        {
            throw _lexer.Error("the model has no objective. "
                + "Put the lines 'Minimize' and '0' first to look for any feasible point.");
        }
        if (_lexer is not { Token: LpToken.Keyword, Section: LpSection.Minimize or LpSection.Maximize })
            throw _lexer.Unexpected("Minimize or Maximize");
        _model.Sense = _lexer.Section == LpSection.Maximize ? Sense.Max : Sense.Min;
        _lexer.Next();
        _lexer.Accept(LpToken.Label);
        _model.Constant = ReadSum(null);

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
        return _model.ToReading("list it under Binaries");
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
            case LpSection.Binaries:
                _model.Columns[ReadVariable()].IsBinary = true;
                break;
            case LpSection.Generals:
                _model.Columns[ReadVariable()].IsInteger = true;
                break;
            default:
                throw _lexer.Error($"the section {title} is not supported. "
                    + "Quadrille solves 0-1 problems with plain linear constraints; state it as such under Subject To.");
        }
    }

    /// <summary>Reads terms into the row, or into the objective if there is none. Returns the sum of the constants among them.</summary>
    private double ReadSum(MixedModel.Row? row)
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

    private void ReadTerm(double coefficient, MixedModel.Row? row)
    {
        var i = ReadVariable();
        if (_lexer.Token is LpToken.Times or LpToken.Power)
            ReadProduct(coefficient, i, row);
        else if (row is null)
            _model.AddLinear(coefficient, i);
        else
            _model.AddTerm(_model.Rows.Count, coefficient, i);
    }

    private void ReadBracket(double factor, MixedModel.Row? row)
    {
        var first = _model.ProductCount;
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
        _model.ScaleProducts(first, factor);
    }

    private void ReadProduct(double coefficient, int i, MixedModel.Row? row)
    {
        if (row is not null)
            throw _lexer.Error(MixedModel.QuadraticConstraint(row.Name ?? $"c{_model.Rows.Count + 1}"));
        if (_lexer.Accept(LpToken.Times))
            _model.AddProduct(coefficient, i, ReadVariable());
        else if (_lexer.Accept(LpToken.Power) && _lexer is { Token: LpToken.Number, Value: 2 } && _lexer.Accept(LpToken.Number))
            _model.AddProduct(coefficient, i, i);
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
        var row = new MixedModel.Row(_lexer.Token == LpToken.Label ? SourceText.Decode(_lexer.Text) : null);
        _lexer.Accept(LpToken.Label);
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
        if (_lexer.Token == LpToken.Arrow)
            throw _lexer.Error("indicator constraints are not supported. "
                + "Quadrille solves problems whose constraints are all linear; state the condition as a big-M row.");
        if (InSection && !_lexer.StartsLine && _lexer.Token != LpToken.Label)
            throw _lexer.Unexpected("the end of the constraint after its right-hand side, which must be one number");
        Limits.Require(_model.Rows.Count < Limits.Constraints, "constraints", Limits.Constraints);
        _model.Rows.Add(row);
    }

    private void ReadBound()
    {
        MixedModel.Column column;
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

    private static void SetSide(MixedModel.Row row, LpToken relation, double value) =>
        (row.Lower, row.Upper) = (relation == LpToken.Less ? row.Lower : Math.Max(row.Lower, value), relation == LpToken.Greater ? row.Upper : Math.Min(row.Upper, value));

    private static void SetBound(MixedModel.Column column, LpToken relation, double value) =>
        (column.Lower, column.Upper) = (relation == LpToken.Less ? column.Lower : value, relation == LpToken.Greater ? column.Upper : value);
}
