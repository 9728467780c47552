using Quadrille.Contracts;
using Quadrille.Problems;
using Quadrille.Solver;

// Maximise 3a + 2b + c + 4bc with a + b + c <= 2, or solve the file that is named.
var builder = new ProblemBuilder { Sense = Sense.Max };
var (a, b, c) = (builder.AddVariable("a"), builder.AddVariable("b"), builder.AddVariable("c"));
foreach (var (profit, i, j) in new[] { (3, a, a), (2, b, b), (1, c, c), (4, b, c) })
    builder.AddTerm(profit, i, j);
builder.AddConstraint([(1, a), (1, b), (1, c)], upper: 2);
var problem = args is [var path] ? ProblemFile.Read(path) : builder.Build();

using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
var progress = new Progress<TracePoint>(now => Console.Error.WriteLine($"objective {now.Objective}, bound {now.Bound}"));
var result = QuadraticSolver.Solve(problem, new SolveSettings { Threads = 2 }, progress, patience.Token);
Console.WriteLine($"{result.Status} {result.Objective}: {string.Join(' ', result.Solution?.Select(problem.VariableName) ?? [])}");
