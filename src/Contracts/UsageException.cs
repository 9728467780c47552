namespace Quadrille.Contracts;

/// <summary>A mistake in what the user asked for. The message is one complete sentence or more, and the exit code is 2.</summary>
internal class UsageException(string message) : Exception(message);

/// <summary>The user named a sweep or a run that the database does not hold.</summary>
internal sealed class NotFoundException(string message) : UsageException(message);
