namespace Quadrille.Cli;

/// <summary>
/// A file that is written beside its place and moved there when it is whole, so that a failure destroys nothing.
/// Making one finds a wrong path before any time is spent on the content.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string _path;
    private readonly string? _draft;

    public OutputFile(string path)
    {
        _path = path;
        if (IsDevice(path))
            return;
        if (Directory.Exists(path) || Path.GetFileName(path).Length == 0)
            throw new UsageException($"'{path}' is a folder, not a file to write.");
        _draft = $"{path}.{Environment.ProcessId}.part";
        try
        {
            File.Create(_draft).Dispose();
            File.Delete(_draft);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"Cannot write {path}: {(error is DirectoryNotFoundException ? "its folder does not exist" : "its folder is not writable")}.");
        }
    }

    /// <summary>Whether the path names a stream, which is written in place.</summary>
    public static bool IsDevice(string path) =>
        path == "-" || (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal));

    /// <summary>The ending of a path, which says what to write and must be one of those given.</summary>
    public static string Ending(string path, IReadOnlyList<string> endings) =>
        Path.GetExtension(path).ToLowerInvariant() is var ending && endings.Contains(ending)
            ? ending
            : throw new UsageException($"{path}: the ending says what to write, and must be one of {string.Join(", ", endings)}.");

    public async Task WriteAsync(Func<Stream, Task> write)
    {
        await using (var stream = _path == "-" ? Console.OpenStandardOutput() : new FileStream(_draft ?? _path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, 1 << 16))
            await write(stream);
        if (_draft is not null)
            File.Move(_draft, _path, overwrite: true);
    }

    /// <summary>Writes text, through gzip if the name ends in .gz.</summary>
    public void WriteText(Action<TextWriter> write) => WriteAsync(stream =>
    {
        var isPacked = _path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        using var text = new StreamWriter(isPacked ? new System.IO.Compression.GZipStream(stream, System.IO.Compression.CompressionLevel.Optimal) : stream, bufferSize: 1 << 16);
        write(text);
        return Task.CompletedTask;
    }).GetAwaiter().GetResult();

    /// <summary>The bytes are on the disk before the file is replaced, so a crash of the machine leaves the old file or the new.</summary>
    public void WriteBytes(byte[] bytes) => WriteAsync(stream =>
    {
        stream.Write(bytes);
        (stream as FileStream)?.Flush(flushToDisk: true);
        return Task.CompletedTask;
    }).GetAwaiter().GetResult();

    public void Dispose()
    {
        if (_draft is not null)
            File.Delete(_draft);
    }
}
