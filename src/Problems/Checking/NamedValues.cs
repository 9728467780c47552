using System.Globalization;
using System.Text.RegularExpressions;
using Quadrille.Problems.Formats;

namespace Quadrille.Problems.Checking;

/// <summary>
/// A solution as lines of <c>name value</c>. A variable that is not listed is 0, since SCIP lists only the others, and solvers
/// list variables of their own. So names that are counted from 0 in place of 1 would pass for another solution, and are looked for.
/// </summary>
internal sealed partial class NamedValues(SourceText source, Problem problem, IReadOnlyList<string> fixedNames)
{
    /// <summary>MIP solvers leave their integer variables this far from an integer.</summary>
    private const double IntegralityTolerance = 1e-5;

    private const int NamesShown = 5;

    private readonly Dictionary<string, int> _indices =
        Enumerable.Range(0, problem.UserVariableCount).ToDictionary(problem.UserVariableName, StringComparer.Ordinal);

    private readonly Dictionary<int, Listed> _known = [];
    private readonly List<Listed> _strangers = [];
    private (double, double)? _stated;

    /// <summary>The value at the end of a line that speaks of the objective.</summary>
    public static (double, double)? ObjectiveIn(List<string> words) =>
        words.Count > 1 && string.Concat(words).Contains("obj", StringComparison.OrdinalIgnoreCase) ? Numbers.WithHalfUnit(words[^1]) : null;

    /// <summary>A listed number as a value of the user's variable. Only its type is checked here, and its bounds with the constraints.</summary>
    public static double ValueOf(Problem problem, int j, double number, Func<string, InputException> error)
    {
        var column = problem.Origin?.Model.Columns[j];
        var whole = Math.Round(number) + 0.0;
        var isWhole = Math.Abs(number - whole) <= IntegralityTolerance;
        var (fits, demand) = column switch
        {
            null or { IsZeroOne: true } => (isWhole && whole is 0 or 1, "0 or 1"),
            { IsSpin: true } => (isWhole && whole is -1 or 1, "-1 or 1"),
            { IsInteger: true } => (isWhole, "an integer"),
            _ => (double.IsFinite(number), "finite"),
        };
        if (!fits)
            throw error($"'{problem.UserVariableName(j)}' is {Numbers.Format(number)}, and must be {demand}.");
        return column is { IsInteger: false } ? number : whole;
    }

    public StatedSolution Read()
    {
        var tokens = new Tokenizer(source, "");
        for (; !tokens.AtEnd; tokens.SkipLine())
            ReadLine(tokens);
        if (problem.Origin is not null)
            return InUserTerms();
        var direct = Solution(_known.Where(known => known.Value.IsOne).Select(known => known.Key), _strangers);
        var listsAll = _known.Count == problem.VariableCount && _known.Count > 0;
        if (listsAll && !Misnumbered().Exists(listed => _indices.ContainsKey(Moved(listed.Name, 1))))
            return direct;
        var solution = direct.HasStatedValue(problem) && !ListsAllUnderOtherNames() ? direct : Renumbered() ?? direct;

        // SCIP writes the solution of all zeros as its value and, at most, the variables that it has added.
        var mayBeAllZeros = _stated is not null && _strangers.Count <= 2;
        if (solution != direct || _known.Count > 0 || mayBeAllZeros)
            return solution;
        throw NoSolution();
    }

    private InputException NoSolution() => source.Error(0, _strangers.Count > 0
        ? $"none of its names, such as '{_strangers[0].Name}', is a variable of the instance."
        : "the file holds no solution.");

    /// <summary>A reformulated model has names of its own, so none is moved by one.</summary>
    private StatedSolution InUserTerms()
    {
        var values = _known.ToDictionary(known => known.Key, known => known.Value.Value);
        AddIntegersFromDigits(values);
        var solution = StatedSolution.Of(problem, values, _stated, LeftOut(_strangers));
        if (values.Count == problem.UserVariableCount || solution.HasStatedValue(problem))
            return solution;
        var patterns = _indices.Keys.Select(Pattern).ToHashSet();
        if (_strangers.Find(listed => patterns.Contains(Pattern(listed.Name))) is { } misnumbered)
            throw Misnamed(misnumbered);
        return values.Count > 0 ? solution : throw NoSolution();
    }

    /// <summary>A solution of the converted file has an integer's digits in its place.</summary>
    private void AddIntegersFromDigits(Dictionary<int, double> values)
    {
        var listed = _strangers.Where(stranger => stranger.IsBit).ToLookup(stranger => stranger.Name);
        var used = new HashSet<Listed>();
        foreach (var (j, code) in problem.Origin!.Codes.Index().Where(_ => listed.Count > 0))
        {
            var digits = Enumerable.Range(0, code.Bits)
                .SelectMany(bit => listed[problem.VariableName(code.FirstBit + bit)].Take(1).Select(line => (bit, line)))
                .ToList();
            if (digits.Count > 0 && values.TryAdd(j, code.Offset + digits.Sum(digit => digit.line.IsOne ? code.Weight(digit.bit) : 0)))
                used.UnionWith(digits.Select(digit => digit.line));
        }
        _strangers.RemoveAll(used.Contains);
    }

    private void ReadLine(Tokenizer tokens)
    {
        var name = tokens.Text("a name");
        var isKnown = _indices.TryGetValue(name, out var variable);
        if (!isKnown && (name[0] == '#' || name.ToLowerInvariant() is "objective" or "solution" or "=obj="))
        {
            _stated = ObjectiveIn([name, .. tokens.RestOfLine()]) ?? _stated;
            return;
        }
        var listed = new Listed(name, tokens.OnLine($"the value of '{name}'").Bound($"the value of '{name}'"), tokens.Line);
        if (!tokens.AtLineEnd && tokens.Text("more") is var more && (_indices.ContainsKey(more) || IsRowOfBits(name, more)))
            throw tokens.Error($"found '{more}' after the value of '{name}'. Write a line 'name value' for each variable.");
        if (!isKnown)
            _strangers.Add(listed);
        else if (!_known.TryAdd(variable, listed with { Value = ValueOf(problem, variable, listed.Value, tokens.Error) }))
            throw tokens.Error($"'{name}' is listed twice.");
    }

    private static bool IsRowOfBits(string first, string third) => first is "0" or "1" && third is "0" or "1";

    /// <summary>
    /// A file that lists a zero lists every variable. If it has as many names as the instance, none is a solver's
    /// own.
    /// </summary>
    private bool ListsAllUnderOtherNames()
    {
        var numbered = Misnumbered();
        var listsZeros = _known.Values.Concat(numbered).Any(listed => !listed.IsOne);
        return listsZeros && _known.Count + numbered.Count == problem.VariableCount;
    }

    /// <summary>
    /// The solution with every name moved by one, where the file shows that it counts so. Null if nothing points to
    /// that.
    /// </summary>
    private StatedSolution? Renumbered()
    {
        var misnumbered = Misnumbered();
        var hasOwnNames = problem.Names is not null;
        if (misnumbered.Count == 0 && (hasOwnNames || _stated is null))
            return null;

        List<Listed> all = [.. _known.Values, .. misnumbered];
        foreach (var step in (int[])[1, -1])
        {
            var variables = all.ConvertAll(listed => _indices.GetValueOrDefault(Moved(listed.Name, step), -1));
            var isOneToOne = !variables.Contains(-1) && variables.Distinct().Count() == all.Count;
            if (all.Count == 0 || !isOneToOne)
                continue;
            var example = all.MinBy(listed => listed.Line)!.Name;
            var note = $"The file's names are numbered one {(step > 0 ? "lower" : "higher")} than the instance's: "
                + $"'{example}' was read as '{Moved(example, step)}', and so on.";
            var moved = Solution(variables.Where((_, k) => all[k].IsOne), [.. _strangers.Except(misnumbered)], note);
            var countsFromZero = step > 0 && !hasOwnNames;
            var isShown = misnumbered.Count > 0
                ? countsFromZero || all.Count == problem.VariableCount || moved.HasStatedValue(problem)
                : countsFromZero && all.TrueForAll(listed => listed.IsOne) && moved.HasStatedValue(problem);
            if (isShown)
                return moved;
        }
        if (misnumbered.Count == 0)
            return null;
        throw Misnamed(misnumbered[0]);
    }

    private InputException Misnamed(Listed listed) => source.Error(listed.Line, $"'{listed.Name}' is no variable of the instance, whose names "
        + $"run from '{problem.UserVariableName(0)}' to '{problem.UserVariableName(problem.UserVariableCount - 1)}'. "
        + "The file seems to be numbered another way, or to belong to another instance. Use the instance's names.");

    /// <summary>The strangers that are 0 or 1, and that differ from a variable's name only in their numbers.</summary>
    private List<Listed> Misnumbered()
    {
        var candidates = _strangers.Where(listed => listed.IsBit).ExceptBy(fixedNames, listed => listed.Name).ToList();
        if (candidates.Count == 0)
            return [];
        var patterns = _indices.Keys.Select(Pattern).ToHashSet();
        return candidates.FindAll(listed => patterns.Contains(Pattern(listed.Name)));
    }

    private StatedSolution Solution(IEnumerable<int> ones, List<Listed> leftOut, params string[] notes) =>
        new([.. ones.Order()], _stated, [.. notes, .. LeftOut(leftOut)]);

    private static string[] LeftOut(List<Listed> leftOut)
    {
        var names = string.Join(", ", leftOut.Take(NamesShown).Select(listed => listed.Name));
        var more = leftOut.Count > NamesShown ? $" and {leftOut.Count - NamesShown} more" : "";
        return leftOut.Count == 0 ? [] : [$"Left out, as no 0-1 variable of the instance: {names}{more}."];
    }

    private static string Pattern(string name) => Digits().Replace(name, "0");

    private static string Moved(string name, int step) => Digits().Replace(name, digits =>
        (long.Parse(digits.Value, CultureInfo.InvariantCulture) + step).ToString(CultureInfo.InvariantCulture));

    [GeneratedRegex("[0-9]{1,18}")]
    private static partial Regex Digits();

    private sealed record Listed(string Name, double Value, int Line)
    {
        public bool IsBit => Math.Min(Math.Abs(Value), Math.Abs(Value - 1)) <= IntegralityTolerance;

        public bool IsOne => Value > 0.5;
    }
}
