namespace Quadrille.Storage;

/// <summary>One write transaction. Tracked changes, those to <see cref="Meta"/> among them, are saved when it ends.</summary>
internal sealed class Transaction(Database database, QuadrilleContext context, MetaRow meta)
{
    public QuadrilleContext Db { get; } = context;

    public MetaRow Meta { get; } = meta;

    public DateTime Now { get; } = database.Now;

    public long NextId() => ++Meta.LastId;

    /// <summary>Inserts rows at once, without tracking them.</summary>
    public Task InsertAsync<T>(IReadOnlyCollection<T> rows) where T : class
    {
        if (rows.Count == 0)
            return Task.CompletedTask;
        var entity = Db.Model.FindEntityType(typeof(T))!;
        var columns = entity.GetProperties().ToArray();
        var readers = Array.ConvertAll(columns, column => (Getter: column.GetGetter(), Convert: column.GetTypeMapping().Converter?.ConvertToProvider));
        return database.InsertAsync(Db, entity.GetTableName()!, columns, rows.Select(row =>
            Array.ConvertAll(readers, reader => reader.Getter.GetClrValueUsingContainingEntity(row) is var value && reader.Convert is { } convert ? convert(value) : value)));
    }
}
