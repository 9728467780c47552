namespace Quadrille.Tests.Contracts;

public sealed class SettingTableTests
{
    [Fact]
    public void The_reference_page_has_every_setting_as_the_table_gives_it()
    {
        var page = File.ReadAllLines(Repository.File("docs/commands.md"));
        Assert.All(SettingTable.All, setting => Assert.Contains($"| `{setting.Name}` | {setting.Values} | {setting.Default} | {setting.Help} |", page));
    }

    [Theory]
    [InlineData("time-limit", "90", "90")]
    [InlineData("time-limit", "1.5h", "5400")]
    [InlineData("time-limit", "250 ms", "0.25")]
    [InlineData("time-limit", "none", "none")]
    [InlineData("memory-limit", "512MiB", "536870912")]
    [InlineData("memory-limit", "4GB", "4000000000")]
    [InlineData("gap-limit", "1e-6", "1E-06")]
    [InlineData("gap-limit", "0.000001", "1E-06")]
    [InlineData("method", "PL2-Prime", "pl2-prime")]
    [InlineData("backend", "cp-sat", "cp-sat")]
    [InlineData("target", "-2098", "-2098")]
    public void Values_are_read_as_people_type_them(string name, string typed, string meant)
    {
        var setting = SettingTable.Find(name)!;
        Assert.Equal(meant, setting.Text(setting.Set(new SolveSettings(), typed)));
    }

    [Theory]
    [InlineData("method", "pl3", "Did you mean 'pl1'?")]
    [InlineData("backend", "cpsat", "Did you mean 'cp-sat'?")]
    [InlineData("time-limit", "-1", "time-limit must be a time")]
    [InlineData("time-limit", "1,5", "not '1,5'")]
    [InlineData("memory-limit", "512", "at least 1MiB")]
    [InlineData("seed", "1.5", "whole number")]
    [InlineData("target", "NaN", "must be a number")]
    public void A_mistake_is_named(string name, string typed, string message) =>
        Assert.Contains(message, Assert.Throws<UsageException>(() => SettingTable.Find(name)!.Set(new SolveSettings(), typed)).Message);

    [Fact]
    public void The_identity_leaves_out_defaults_and_what_the_method_ignores()
    {
        var settings = new SolveSettings { Backend = Backend.Highs, Split = Split.Upper, Seed = 3, IterationLimit = 5, TimeLimit = TimeSpan.FromMinutes(1) };
        Assert.Equal("method=r-pl2 split=upper time-limit=60", SettingTable.Identity(settings with { Method = Method.RPl2 }));
        Assert.Equal("method=standard backend=highs seed=3 time-limit=60", SettingTable.Identity(settings with { Method = Method.Standard }));
        Assert.Equal("method=dl1 backend=highs split=upper seed=3 time-limit=60 iteration-limit=5", SettingTable.Identity(settings with { Method = Method.Dl1 }));
    }
}
