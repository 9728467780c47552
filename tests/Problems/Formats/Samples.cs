namespace Quadrille.Tests.Problems.Formats;

/// <summary>A small, clean file of each format.</summary>
internal static class Samples
{
    public static Dictionary<FileFormat, string> All { get; } = new()
    {
        [FileFormat.Qaplib] = "3\n\n0 1 2\n1 0 3\n2 3 0\n\n0 5 2\n5 0 1\n2 1 0\n",
        [FileFormat.Qkp] = "tiny\n3\n4 0 2\n5 1\n7\n\n0\n5\n3 2 2\n\nComments\n",
        [FileFormat.Biqmac] = "3 4\n1 1 -2\n1 2 3\n2 3 -1.5\n3 3 1\n",
        [FileFormat.Orlib] = "2\n2 2\n1 1 3\n1 2 -4\n3 1\n2 3 5\n",
        [FileFormat.Maxcut] = "4 3\n1 2 1\n2 3 -2\n4 1 0.5\n",
        [FileFormat.Qubo] = "c comment\np qubo 0 3 1 2\n0 0 1\nc between\n0 1 -4\n1 2 2.5\n",
        [FileFormat.Qplib] = "tiny\nQBL\nmaximize\n3 # n\n1 # m\n2\n2 1 6\n3 3 4\n1\n1\n2 -1\n0.5\n2\n1 1 1\n1 2 1\n1.79769313486232E+308\n"
            + "-1.79769313486232E+308\n0\n1\n0\n0\n0\n0\n0\n0\n0\n0\n0\n",
        [FileFormat.Lp] = "\\ comment\nMaximize\n obj: 3 x1 - x2 + [ 6 x1 * x2 + 2 x3 ^ 2 ] / 2 + 1\nSubject To\n 1 <= x1 + x2 + x3 <= 2\nBounds\n x3 <= 1\nBinaries\n x1 x2\nGenerals\n x3\nEnd\n",
        [FileFormat.Mps] = "NAME tiny\nOBJSENSE\n MAX\nROWS\n N 0\n G 1\nCOLUMNS\n x1 0 1 1 1\n x2 0 2 1 1\nRHS\n 1 1\nRANGES\n 1 1\nBOUNDS\n BV x1\n BV x2\nQUADOBJ\n x1 x2 -5\nENDATA\n",
        [FileFormat.Matrix] = "1,-2.5,0\n3,-4,1\n0,2,-1\n",
    };

    public static TheoryData<FileFormat> Formats => [.. Enum.GetValues<FileFormat>()];
}
