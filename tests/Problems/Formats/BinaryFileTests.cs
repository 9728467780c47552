using System.Text;
using Quadrille.Problems.Formats;
using Quadrille.Problems.Generators;

namespace Quadrille.Tests.Problems.Formats;

/// <summary>Compressed files and NumPy's arrays. The packed samples hold <c>offset.qs</c>, and <c>halves</c> hold it as two streams.</summary>
public sealed class BinaryFileTests
{
    public static TheoryData<string> Endings => ["xz", "bz2", "zst"];

    [Theory]
    [MemberData(nameof(Endings))]
    public void A_packed_file_is_its_content_and_one_that_is_damaged_is_never_another(string ending)
    {
        var text = File.ReadAllText(Repository.File("tests/Problems/Layouts/offset.qs"));
        Assert.Equal(text, SourceText.FromBytes("f", Packed($"halves.{ending}")).ToString());
        var packed = Packed($"whole.{ending}");
        Assert.Equal(text, SourceText.FromBytes("f", packed).ToString());
        Assert.Equal("a", FormatTable.InstanceName($"a.qs.{ending}"));
        for (var at = 6; at < packed.Length; at++)
        {
            Assert.Contains("damaged or cut short", Assert.Throws<InputException>(() => SourceText.FromBytes("f", packed[..at])).Message);
            var damaged = packed.ToArray();
            damaged[at] ^= 0x10;
            string? unpacked = null;
            var error = Record.Exception(() => unpacked = SourceText.FromBytes("f", damaged).ToString());
            Assert.True(error is InputException || unpacked == text, $"byte {at}: {error}{unpacked}");
        }
    }

    /// <summary>Each sample is 64 MiB of spaces.</summary>
    [Theory]
    [MemberData(nameof(Endings))]
    public void One_that_unpacks_past_the_limit_is_refused(string ending)
    {
        Slow.SkipIfQuick();
        var bomb = Enumerable.Repeat(Packed($"spaces.{ending}"), 17).SelectMany(each => each).ToArray();
        Assert.Contains("larger than 1 GiB", Assert.Throws<InputException>(() => SourceText.FromBytes("f", bomb)).Message);
    }

    [Theory]
    [InlineData("'|i1', 'fortran_order': False", new byte[] { 1, 0xFD, 0, 2 }, "(0, 1, -3)")]
    [InlineData("'>i2', 'fortran_order': True", new byte[] { 0, 1, 0, 0, 0xFF, 0xFD, 0, 2 }, "(0, 1, -3)")]
    [InlineData("'|u1', 'fortran_order': False", new byte[] { 1, 0xFD, 0, 2 }, "(0, 1, 253)")]
    [InlineData("'<f2', 'fortran_order': False", new byte[] { 0, 0x3C, 0, 0xB8, 0, 0, 0, 0x40 }, "(0, 1, -0.5)")]
    public void An_array_has_any_type_of_number(string header, byte[] data, string pair) =>
        Assert.Equal($"Min 0\n1 2\n{pair}", Texts.Canonical(Read(Npy($"{header}, 'shape': (2, 2)", data))));

    [Theory]
    [InlineData("'|O', 'fortran_order': False, 'shape': (2, 2)", "holds objects")]
    [InlineData("'<f8', 'fortran_order': False, 'shape': (4,)", "two dimensions")]
    [InlineData("'|i1', 'fortran_order': False, 'shape': (900000000, 900000000)", "announces 900000000 by 900000000")]
    public void An_array_that_is_no_square_of_numbers_is_refused(string header, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(Npy(header, [1, 2, 3, 4]))).Message);

    [Fact]
    public void A_mutated_array_gives_a_problem_or_a_refusal()
    {
        var clean = File.ReadAllBytes(Repository.File("tests/Problems/Layouts/matrix.npy"));
        var random = new SplitMix64(1);
        var refusals = RandomProblems.Seeds(3000).Count(seed =>
        {
            var bytes = clean[..(seed % 10 == 0 ? random.Between(1, clean.Length) : clean.Length)];
            bytes[random.Below(bytes.Length)] = (byte)(random.Below(2) == 0 ? random.Below(256) : '0' + random.Below(10));
            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => Read(bytes));
            Assert.True(error is null or InputException, $"seed {seed}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
            return error is not null;
        });
        Assert.InRange(refusals, 300, RandomProblems.Seeds(2950).Count());
    }

    private static byte[] Packed(string name) => File.ReadAllBytes(Repository.File($"tests/Problems/Packed/{name}"));

    private static Problem Read(byte[] bytes) => ProblemFile.Parse(SourceText.FromBytes("f", bytes, mayBeArray: true))[0].Problem;

    private static byte[] Npy(string header, byte[] data)
    {
        var text = Encoding.ASCII.GetBytes($"{{'descr': {header}, }}\n");
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)text.Length, 0, .. text, .. data];
    }
}
