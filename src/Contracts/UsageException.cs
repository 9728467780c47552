namespace Quadrille.Contracts;

/// <summary>A mistake in what the user asked for. The message is one complete sentence or more, and the exit code is 2.</summary>
internal sealed class UsageException(string message) : Exception(message);
