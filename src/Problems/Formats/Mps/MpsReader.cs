namespace Quadrille.Problems.Formats;

/// <summary>
/// MPS in free or fixed layout. QUADOBJ gives one triangle of Q and QMATRIX both, for the objective x'Qx / 2. QCMATRIX gives both for a
/// row's x'Qx.
/// </summary>
internal sealed class MpsReader
{
    private static readonly string[] Sections =
    [
        "NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX",
        "SOS", "INDICATORS", "GENCONS", "PWLOBJ", "CSECTION", "USERCUTS", "ENDATA",
    ];

    private readonly MpsLines _lines;
    private readonly MixedModel _model = new();
    private readonly NameTable _rowNames = new();
    private readonly List<(char Kind, double Side, double? Range)> _sides = [];
    private readonly Dictionary<string, string> _setNames = [];
    private readonly List<string> _notes = [];
    private readonly HashSet<int> _bounded = [];
    private Row? _rowOfProducts;
    private string _section = "";
    private int _productsBeforeSection;
    private Sense? _statedSense;
    private string? _objectiveName;
    private int _objective = -1;
    private bool _inIntegers;

    private MpsReader(SourceText source, bool isFixed) => _lines = new MpsLines(source, isFixed);

    /// <summary>Reads the free layout, which covers the fixed one unless names hold spaces. Of two failures, the one that got further is told.</summary>
    public static Reading Read(SourceText source)
    {
        var (free, columns) = (new MpsReader(source, isFixed: false), new MpsReader(source, isFixed: true));
        var reader = free.TryRead(out var freeError)
            ?? columns.TryRead(out var fixedError)
            ?? throw (columns._lines.Line > free._lines.Line ? fixedError! : freeError!);
        return Reading.Of(reader._model).WithNotes(reader._notes.Distinct());
    }

    private static bool IsSection(string word) => Sections.Contains(word.ToUpperInvariant());

    private MpsReader? TryRead(out InputException? failure)
    {
        try
        {
            failure = null;
            ReadSections();
            return this;
        }
        catch (Exception error) when (error is InputException or LimitException)
        {
            failure = error as InputException ?? _lines.Error(error.Message);
            return null;
        }
    }

    private void ReadSections()
    {
        while (_section != "ENDATA")
        {
            _lines.Expect(_lines.Next(), "ENDATA before the end of the file");
            if (IsHeader())
                Begin(_lines.Word(0));
            else
                ReadLine();
        }
        _lines.Expect(!_lines.Next(), "nothing after ENDATA");
        SettleSense();
        SettleIntegers();
        foreach (var (row, (kind, side, range)) in _model.Rows.Zip(_sides))
        {
            var reach = range is { } width ? Math.Abs(width) : kind == 'E' ? 0 : double.PositiveInfinity;
            var isAbove = kind == 'G' || (kind == 'E' && range > 0);
            if (kind != 'N')
                (row.Lower, row.Upper) = isAbove ? (side, Shift(side, reach)) : (Shift(side, -reach), side);
        }

        static double Shift(double side, double by) => double.IsInfinity(by) ? by : Decimals.Add(side, by);
    }

    /// <summary>OBJSENSE is what every solver reads, so it goes before a comment.</summary>
    private void SettleSense()
    {
        var commented = _lines.SenseInComment;
        _model.Sense = _statedSense ?? commented ?? Sense.Min;
        if (_statedSense is null && commented == Sense.Max)
            _notes.Add("its comment *SENSE:Maximize states the sense, as PuLP writes it.");
        else if (commented is not null && commented != _model.Sense)
            _notes.Add("OBJSENSE and the comment *SENSE disagree, and the comment was passed over. --sense overrides both.");
    }

    /// <summary>CPLEX and Gurobi take an integer between markers as binary unless it has a bound.</summary>
    private void SettleIntegers()
    {
        var open = _model.Columns.Where((column, j) => column.IsInteger && !_bounded.Contains(j)).ToList();
        open.ForEach(column => column.IsBinary = true);
        if (open.Count > 0)
            _notes.Add($"integers without bounds, such as '{open[0].Name}', were taken as binary, as CPLEX and Gurobi do.");
    }

    /// <summary>Pyomo before 6.9.3 wrote both triangles under QUADOBJ, and meant QMATRIX.</summary>
    private void EndProducts()
    {
        var products = _model.ProductsOf(null)[_productsBeforeSection..];
        _productsBeforeSection = _model.ProductCount;
        switch (_section, Triangles.Of(_model.Columns.Count, products))
        {
            case ("QMATRIX", Filling.PairsOnce):
                _notes.Add("QMATRIX lists each pair once, so an entry counts half. "
                    + "Name the section QUADOBJ if it is one triangle.");
                break;
            case ("QUADOBJ" or "QSECTION", Filling.Uneven):
                _notes.Add($"{_section} lists pairs in both orders but is not symmetric, so their entries were added up. "
                    + "Name the section QMATRIX if each should count half.");
                break;
            case ("QUADOBJ" or "QSECTION", Filling.Mirrored):
                _notes.Add($"{_section} holds both triangles of a symmetric matrix, "
                    + "and was read as QMATRIX: a pair counts once.");
                foreach (ref var entry in products)
                    entry = entry.Row == entry.Column ? entry : entry with { Value = entry.Value / 2 };
                break;
        }
    }

    /// <summary>In the free layout a line of data may start at the margin too, even with the word RHS.</summary>
    private bool IsHeader() => (_section == "" || _lines.Count == 1 || (_lines.Count == 2 && _lines.AtMargin)) && IsSection(_lines.Word(0));

    private void Begin(string section)
    {
        EndProducts();
        _section = section;
        if (_lines.Count > 1 && section is "OBJSENSE" or "OBJSENS" or "OBJNAME")
            ReadSetting(1);
        _rowOfProducts = section is "QSECTION" or "QCMATRIX" && _lines.Count > 1 && RowIndex(1) is var row && row != _objective
            ? _model.Rows[row]
            : null;
        _lines.Expect(section != "QCMATRIX" || _lines.Count > 1, "a row's name after QCMATRIX");
    }

    private void ReadLine()
    {
        switch (_section)
        {
            case "OBJSENSE" or "OBJSENS" or "OBJNAME": ReadSetting(0); break;
            case "ROWS" or "LAZYCONS": ReadRow(); break;
            case "COLUMNS": ReadColumn(); break;
            case "RHS" or "RANGES": ReadSides(); break;
            case "BOUNDS": ReadBound(); break;
            case "QUADOBJ" or "QSECTION" or "QMATRIX" or "QCMATRIX": ReadProduct(); break;
            case "INDICATORS": ReadIndicator(); break;
            case "SOS": ReadSetItem(); break;
            case "" or "NAME": throw _lines.Error($"expected a section such as ROWS, found {SourceText.Quote(_lines[0])}.");
            default: throw _lines.Error($"the section {_section} is not supported. State it as linear, quadratic or indicator constraints.");
        }
    }

    private void ReadSetting(int field)
    {
        if (_section == "OBJNAME")
        {
            _objectiveName = SourceText.Decode(_lines[field]);
            return;
        }
        _lines.Expect(_lines.Word(field) is "MIN" or "MINIMIZE" or "MINIMISE" or "MAX" or "MAXIMIZE" or "MAXIMISE", "MIN or MAX");
        _statedSense = _lines.Word(field)[1] == 'A' ? Sense.Max : Sense.Min;
    }

    private void ReadRow()
    {
        _lines.Expect(_lines.Count == 2 && _lines.Word(0) is "N" or "L" or "G" or "E", "a row's type, which is N, L, G or E, and its name");
        if (_rowNames.TryFind(_lines[1], out _))
            throw _lines.Error($"two rows are named {SourceText.Quote(_lines[1])}.");
        Limits.Require(_sides.Count <= Limits.Constraints, "constraints", Limits.Constraints);
        var (index, kind) = (_rowNames.Add(_lines[1]), _lines.Word(0)[0]);
        _model.Rows.Add(new Row(_rowNames.Names[index]));
        _sides.Add((kind, 0, null));
        if (kind == 'N' && _objective < 0 && (_objectiveName ?? _rowNames.Names[index]) == _rowNames.Names[index])
            _objective = index;
    }

    private void ReadColumn()
    {
        if (_lines.Count == 3 && _lines[1] is [(byte)'\'', ..] && _lines.Word(1) == "'MARKER'")
        {
            _lines.Expect(_lines.Word(2) is "'INTORG'" or "'INTEND'", "'INTORG' or 'INTEND'");
            _inIntegers = _lines.Word(2) == "'INTORG'";
            return;
        }
        _lines.Expect(_lines.Count is 3 or 5, "a column's name, and one or two pairs of a row and a value");
        var column = _model.Variable(_lines[0], _lines.Line);
        _model.Columns[column].IsInteger |= _inIntegers;
        for (var field = 1; field < _lines.Count; field += 2)
        {
            if (RowIndex(field) is var row && row == _objective)
                _model.AddLinear(_lines.Number(field + 1), column);
            else
                _model.AddTerm(row, _lines.Number(field + 1), column);
        }
    }

    private void ReadSides()
    {
        _lines.Expect(_lines.Count is >= 2 and <= 5, "one or two pairs of a row and a value");
        RequireOneSet(_lines.Count % 2 == 1 ? 0 : null);
        for (var field = _lines.Count % 2; field < _lines.Count; field += 2)
        {
            var (row, value) = (RowIndex(field), _lines.Bound(field + 1));
            _sides[row] = _section == "RHS" ? _sides[row] with { Side = value } : _sides[row] with { Range = value };
            if (row == _objective && _section == "RHS")
                _model.Constant = -_lines.Number(field + 1);
        }
    }

    private void ReadBound()
    {
        var kind = _lines.Word(0);
        _lines.Expect(_lines.Count is >= 2 and <= 4, "a bound's type, its column and its value");
        // The name of the set of bounds may be left out, and so may the value where the type needs none.
        var needsValue = kind is not ("BV" or "FR" or "MI" or "PL");
        var field = _lines.Count == 4 || (_lines.Count == 3 && !needsValue && _model.TryFind(_lines[2], out _)) ? 2 : 1;
        _lines.Expect(!needsValue || field + 1 < _lines.Count, "a bound's type, its column and its value");
        RequireOneSet(field == 2 ? 1 : null);
        var index = _model.Variable(_lines[field], _lines.Line);
        var column = _model.Columns[index];
        var value = needsValue ? _lines.Bound(field + 1) : 0;
        _bounded.Add(index);
        (column.Lower, column.Upper) = kind switch
        {
            "UP" or "UI" => (value < 0 && column.Lower == 0 ? double.NegativeInfinity : column.Lower, value),
            "LO" or "LI" => (value, column.Upper),
            "FX" => (value, value),
            "BV" => (column.Lower, column.Upper),
            "FR" => (double.NegativeInfinity, double.PositiveInfinity),
            "MI" => (double.NegativeInfinity, column.Upper),
            "PL" => (column.Lower, double.PositiveInfinity),
            _ => throw _lines.Error($"the bound type {SourceText.Quote(_lines[0])} of '{column.Name}' is not supported. "
                + "Quadrille solves problems that are 0-1 underneath."),
        };
        column.IsInteger |= kind is "UI" or "LI";
        column.IsBinary |= kind == "BV";
    }

    private void ReadProduct()
    {
        _lines.Expect(_lines.Count == 3, "two columns and a value");
        var (i, j) = (_model.Variable(_lines[0], _lines.Line), _model.Variable(_lines[1], _lines.Line));
        var isHalved = _section == "QMATRIX" || (i == j && _section != "QCMATRIX");
        _model.AddProduct(_lines.Number(2) / (isHalved ? 2 : 1), i, j, _rowOfProducts);
    }

    private void ReadIndicator()
    {
        _lines.Expect(_lines.Count == 4 && _lines.Word(0) == "IF" && _lines.Bound(3) is 0 or 1, "IF, a row, a binary column, and 0 or 1");
        var row = _model.Rows[RowIndex(1)];
        _lines.Expect(row.Condition is null && RowIndex(1) != _objective, "a row that is a constraint, and has no other indicator");
        row.Condition = (_model.Variable(_lines[2], _lines.Line), _lines.Bound(3) == 1);
    }

    /// <summary>
    /// A set starts with its type, then perhaps SOS, its name and a priority. A member is a column and its weight, perhaps after the set's
    /// name.
    /// </summary>
    private void ReadSetItem()
    {
        var startsSet = _lines.Word(0) is "S1" or "S2"
            && !(_lines.Count is 2 or 3 && Numbers.TryParse(_lines[_lines.Count - 1], out _) && IsColumn(_lines.Count - 2));
        if (startsSet)
        {
            var field = _lines.Count > 2 && _lines.Word(1) == "SOS" ? 2 : 1;
            var name = field < _lines.Count ? SourceText.Decode(_lines[field]) : $"sos{_model.Sets.Count + 1}";
            _model.Sets.Add(_lines.Word(0) == "S1" ? new Sos1(name, []) : throw _lines.Error(MixedModel.OtherSet(name)));
            return;
        }
        var member = _lines[Math.Max(0, _lines.Count - 2)];
        if (_lines.Count == 1 && member.LastIndexOf((byte)':') is > 0 and var colon)
            member = member[..colon];
        var isMember = _model.Sets.Count > 0 && _lines.Count <= 3 && _model.TryFind(member, out _);
        _lines.Expect(isMember, "S1 and a set's name, or one of its columns and a weight");
        _model.Sets[^1].Variables.Add(_model.Variable(member, _lines.Line));

        bool IsColumn(int field) => _model.TryFind(_lines[field], out _);
    }

    /// <summary>A file may hold alternative right-hand sides or bounds. Mixing them would make a problem that nobody meant.</summary>
    private void RequireOneSet(int? field)
    {
        if (field is { } at && SourceText.Decode(_lines[at]) is var name && !_setNames.TryAdd(_section, name) && _setNames[_section] != name)
            throw _lines.Error($"{_section} holds a second set, {SourceText.Quote(_lines[at])}. Keep only the one that you mean.");
    }

    private int RowIndex(int field) =>
        _rowNames.TryFind(_lines[field], out var index) ? index : throw _lines.Error($"{SourceText.Quote(_lines[field])} is not listed under ROWS.");
}
