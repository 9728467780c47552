namespace Quadrille.Problems;

/// <summary>Input that cannot be read, or that is not a 0-1 program underneath. The message names the file, the line and the cause.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message) : base(message)
    {
    }

    internal InputException(string file, int line, string cause) : base(line > 0 ? $"{file}:{line}: {cause}" : $"{file}: {cause}")
    {
    }
}
