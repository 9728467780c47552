using Quadrille.Storage.Addresses;

namespace Quadrille.Tests.Storage;

public sealed class AddressTests
{
    [Theory]
    [InlineData("host=h dbname=d user=u password=p", "h:5432/d", "p")]
    [InlineData("dbname=d host=h user=u password=p", "h:5432/d", "p")]
    [InlineData("password=p host=h port=6 dbname=d user=u", "h:6/d", "p")]
    [InlineData(" Host = h\tUser=u  Password = p ", "h:5432/u", "p")]
    [InlineData(@"user=u host=h password='a b;user=c \'d\\'", "h:5432/u", @"a b;user=c 'd\")]
    [InlineData(@"user=u host=h password=a\ b;", "h:5432/u", "a b;")]
    [InlineData("user=u host=a,b,::1 port=1,,3 password=''", "a:1,b:5432,[::1]:3/u", null)]
    [InlineData("user=u host=a,b port=7 keepalives_count=3 sslmode=verify-full", "a:7,b:7/u", null)]
    [InlineData("user=u host=name hostaddr=127.0.0.2", "127.0.0.2:5432/u", null)]
    [InlineData("user=u host=/run/pg port=9", "%2Frun%2Fpg:9/u", null)]
    [InlineData("postgres://u:p%2F%40@h:6/d", "h:6/d", "p/@")]
    [InlineData("postgres://u:p@ss@h/d", "h:5432/d", "p@ss")]
    [InlineData("postgresql://u@a:1,b,[::1]:3/d?target_session_attrs=read-write", "a:1,b:5432,[::1]:3/d", null)]
    [InlineData("postgresql://u@[::1]/d", "[::1]:5432/d", null)]
    [InlineData("postgresql://u@%2Frun%2Fpg/d", "%2Frun%2Fpg:5432/d", null)]
    [InlineData("postgresql:///d?host=/run/pg&port=9&user=u&password=p", "%2Frun%2Fpg:9/d", "p")]
    [InlineData("postgres://u@h/d?Maximum Pool Size=3&options=-c%20jit%3Doff&connect_timeout=3", "h:5432/d", null)]
    [InlineData("Host=h;Port=6;Database=d;Username=u;Password=a b=c", "h:6/d", "a b=c")]
    [InlineData("password=p; host=h; user id=u;", "h:5432/u", "p")]
    [InlineData("Application Name=mine;Server=h:6;Username=u", "h:6/u", null)]
    public void Each_form_is_read(string text, string place, string? password)
    {
        Assert.True(PostgresAddress.Matches(text));
        var address = PostgresAddress.Parse(text);
        Assert.Equal(($"postgres://{place}", "u", password), (PostgresAddress.Describe(address), address.Username, address.Password));
    }

    [Theory]
    [InlineData("quadrille.db")]
    [InlineData("user=ann.db")]
    [InlineData("n=5 seed=1.db")]
    [InlineData("runs/host=a/dbname=b.db")]
    [InlineData("./dbname=d")]
    public void A_file_s_name_is_no_address(string path) => Assert.False(PostgresAddress.Matches(path));

    [Theory]
    [InlineData("host=127.0.0.1 port=1 dbname=d user=u password=sesame", "postgres://127.0.0.1:1/d")]
    [InlineData("dbname=d password=sesame host=127.0.0.1 port=1", "postgres://127.0.0.1:1/d")]
    [InlineData("host=127.0.0.1 password=open sesame", "part 3 is not keyword=value")]
    [InlineData("host=127.0.0.1 password='sesame", "part 2 is not keyword=value")]
    [InlineData("host=127.0.0.1 password=open sesame=1", "neither libpq nor Npgsql")]
    [InlineData("host=127.0.0.1 sslmode= password=sesame", "value of sslmode")]
    [InlineData("host=127.0.0.1 port=sesame", "a port is not a number")]
    [InlineData("host=127.0.0.1 port=1,2 password=sesame", "2 ports for 1 hosts")]
    [InlineData("service=s password=sesame", "service is not supported")]
    [InlineData("host=127.0.0.1,password=sesame", "a host is neither")]
    [InlineData("host=u:sesame@127.0.0.1", "a host is neither")]
    [InlineData("Host=127.0.0.1 Password=sesame;Database=d", "a host is neither")]
    [InlineData("Host=127.0.0.1;Database=d password=sesame", "run into another")]
    [InlineData("dbname=postgres://u:sesame@127.0.0.1/d", "run into another")]
    [InlineData("postgres://127.0.0.1/d&password=sesame", "run into another")]
    [InlineData("postgres://u:sesame", "percent-encoded")]
    [InlineData("postgres://u:12#sesame@127.0.0.1/d", "percent-encoded")]
    [InlineData("postgres:/u:sesame@127.0.0.1/d", "--db takes")]
    [InlineData("u:sesame@127.0.0.1", "--db takes")]
    [InlineData("jdbc:postgresql://127.0.0.1/d?password=sesame", "--db takes")]
    [InlineData("Uid=u;Pwd=sesame", "--db takes")]
    public async Task An_address_that_fails_shows_no_password(string text, string message)
    {
        var error = await Assert.ThrowsAnyAsync<Exception>(() => Quadrille.Storage.Database.OpenAsync(text, create: false));
        Assert.Contains(message, error.Message);
        Assert.DoesNotContain("sesame", error.ToString());
        Assert.Equal(error.Message, Passwords.Hide(error.Message));
    }

    [Theory]
    [InlineData("submit", "s.yaml", "--db", "dbname=d host=127.0.0.1 port=1 password=sesame")]
    [InlineData("submit", "postgres://u:sesame@127.0.0.1/d")]
    [InlineData("solve", "host=h password=sesame")]
    [InlineData("amqp://u:sesame@127.0.0.1")]
    public async Task A_command_prints_no_password_and_makes_no_file_of_it(params string[] arguments)
    {
        using var scratch = new Scratch();
        var sweep = scratch.Write("s.yaml", "instances:\n- generate: { family: qubo, n: 5 }");
        var exit = await Spawned.RunAsync(scratch.Folder, arguments);
        Assert.NotEqual(0, exit.Code);
        Assert.DoesNotContain("sesame", exit.Error + exit.Output);
        Assert.Equal([sweep], Directory.GetFileSystemEntries(scratch.Folder));
    }
}
