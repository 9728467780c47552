using System.Xml.Linq;

namespace Quadrille.Tests;

public sealed class ArchitectureTests
{
    [Theory]
    [InlineData("Contracts", "", "")]
    [InlineData("Problems", "", "")]
    [InlineData("Solver", "Contracts Problems", "OrTools")]
    [InlineData("Worker", "Contracts Problems Solver", "MassTransit")]
    [InlineData("Storage", "Contracts", "EntityFrameworkCore")]
    [InlineData("Coordinator", "Contracts Problems Storage", "MassTransit")]
    [InlineData("Reports", "Storage", "")]
    public void A_project_references_only_what_its_job_needs(string project, string projects, string frameworks)
    {
        var file = XDocument.Load(Repository.File($"src/{project}/{project}.csproj"));
        IEnumerable<string> Included(string element) => file.Descendants(element).Select(reference => reference.Attribute("Include")!.Value);

        Assert.Equal(projects, string.Join(' ', Included("ProjectReference").Select(Path.GetFileNameWithoutExtension).Order()));
        string[] large = ["OrTools", "MassTransit", "EntityFrameworkCore"];
        Assert.Equal(frameworks, string.Join(' ', large.Where(name => Included("PackageReference").Any(package => package.Contains(name)))));
    }

    /// <summary>Every folder may also use Form and Numerics. An engine knows no other, since each is a folder of its own.</summary>
    [Theory]
    [InlineData("Numerics", "")]
    [InlineData("Form", "")]
    [InlineData("Search", "")]
    [InlineData("Backends", "")]
    [InlineData("Heuristics", "Backends Search")]
    [InlineData("Presolve", "")]
    [InlineData("Ranking", "")]
    [InlineData("Engines", "Backends Heuristics Search")]
    [InlineData("Paper", "Backends Engines Heuristics")]
    [InlineData("Auto", "Engines Heuristics Presolve Search")]
    public void A_folder_of_the_solver_uses_only_those_below_it(string folder, string others)
    {
        const string Prefix = "using Quadrille.Solver.";
        var used = Directory.EnumerateFiles(Repository.File($"src/Solver/{folder}"), "*.cs", SearchOption.AllDirectories).SelectMany(File.ReadLines)
            .Where(line => line.StartsWith(Prefix, StringComparison.Ordinal)).Select(line => line[Prefix.Length..].Split('.', ';')[0]);
        Assert.Equal(others, string.Join(' ', used.Where(name => name != folder || folder == "Engines").Distinct().Order()));
    }

    [Fact]
    public void Every_bus_turns_usage_telemetry_off()
    {
        var withBus = new[] { "src", "tests", "bench" }.SelectMany(folder => Directory.EnumerateFiles(Repository.File(folder), "*.cs", SearchOption.AllDirectories))
            .Where(path => !path.EndsWith("ArchitectureTests.cs", StringComparison.Ordinal)).Select(File.ReadAllText)
            .Where(code => code.Contains("AddMassTransit") || code.Contains("Bus.Factory"));
        Assert.Contains("DisableUsageTelemetry()", Assert.Single(withBus));
    }
}
