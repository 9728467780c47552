using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using Quadrille.Contracts.Messages;

namespace Quadrille.Contracts;

/// <summary>Compressed JSON, for what is large or holds infinities.</summary>
internal static class Packing
{
    public static byte[] Pack<T>(T value)
    {
        var packed = new MemoryStream();
        using (var brotli = new BrotliStream(packed, CompressionLevel.Fastest))
            JsonSerializer.Serialize(brotli, value, typeof(T), PackedJson.Default);
        return packed.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are no packed <typeparamref name="T"/>.</exception>
    public static T Unpack<T>(byte[] packed)
    {
        try
        {
            using var brotli = new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress);
            return (T?)JsonSerializer.Deserialize(brotli, typeof(T), PackedJson.Default) ?? throw new JsonException("It is null.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InvalidDataException($"A packed {typeof(T).Name} cannot be read. {error.Message}", error);
        }
    }
}

[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals, RespectNullableAnnotations = true)]
[JsonSerializable(typeof(SearchState))]
[JsonSerializable(typeof(Frontier))]
[JsonSerializable(typeof(SolveResult))]
[JsonSerializable(typeof(WorkerReport))]
[JsonSerializable(typeof(WorkOrder))]
internal sealed partial class PackedJson : JsonSerializerContext;
