using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Web;
using MassTransit;
using Quadrille.Storage;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Quadrille.Cli.Hosting;

/// <summary>
/// An <c>amqp://</c> or <c>amqps://</c> URL, with RabbitMQ's parameters <c>cacertfile</c>, <c>certfile</c> and <c>keyfile</c>.
/// The password goes to the client library alone, and never into an address that could be logged.
/// </summary>
internal sealed class BrokerAddress
{
    private const ushort HeartbeatSeconds = 30;

    private readonly Uri _url;
    private readonly string _user;
    private readonly string _password;
    private readonly X509Certificate2Collection _authorities = [];
    private readonly X509Certificate2? _certificate;

    public BrokerAddress(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || url is not { Scheme: "amqp" or "amqps", Host.Length: > 0, Fragment: "" } || url.PathAndQuery.Split('?')[0].Contains('@'))
            throw new UsageException("--broker takes a URL such as amqp://user:password@host:5672/vhost, with special characters in the password percent-encoded.");
        var login = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        (_url, _user, _password) = (url, login[0].Length > 0 ? login[0] : "guest", login.ElementAtOrDefault(1) ?? "guest");

        var query = HttpUtility.ParseQueryString(url.Query);
        if (query.AllKeys.Any(key => !UsesTls || key is not ("cacertfile" or "certfile" or "keyfile")))
            throw new UsageException("The broker's URL takes only the parameters cacertfile, certfile and keyfile, and those only with amqps://.");
        try
        {
            if (query["cacertfile"] is { } authorities)
                _authorities.ImportFromPemFile(authorities);
            _certificate = query["certfile"] is { } certificate ? X509Certificate2.CreateFromPemFile(certificate, query["keyfile"]) : null;
        }
        catch (Exception error) when (error is IOException or CryptographicException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"A certificate in the broker's URL cannot be read: {error.Message}");
        }
    }

    private bool UsesTls => _url.Scheme == "amqps";

    private ushort Port => (ushort)(_url.Port > 0 ? _url.Port : UsesTls ? 5671 : 5672);

    private string VirtualHost => _url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(_url.AbsolutePath[1..]) : "/";

    public override string ToString() => $"{_url.Scheme}://{_url.Host}:{Port}{_url.AbsolutePath}";

    public void Configure(IRabbitMqBusFactoryConfigurator bus, AlarmWatch alarms)
    {
        bus.Host(_url.IdnHost, Port, VirtualHost, ConfigureHost);
        bus.ConnectEndpointConfigurationObserver(alarms);
    }

    private void ConfigureHost(IRabbitMqHostConfigurator host)
    {
        // With confirmations, RabbitMQ.Client 7.2 can miss the end of a connection, and its consumers stay silent (its issue 1976).
        // No message needs one: whatever matters is repeated until it is answered.
        host.PublisherConfirmation = false;
        host.Username(_user);
        host.Password(_password);
        host.Heartbeat(HeartbeatSeconds);
        host.ConnectionName("quadrille");
        if (UsesTls)
        {
            // MassTransit would otherwise accept a certificate from any authority.
            host.UseSsl(tls => (tls.ServerName, tls.Protocol, tls.Certificate, tls.CertificateValidationCallback) = (_url.IdnHost, SslProtocols.None, _certificate, IsTrusted));
        }
    }

    /// <summary>Connects once, or says why not. MassTransit would try for ever.</summary>
    public async Task<IConnection> ConnectAsync(CancellationToken token)
    {
        var factory = new ConnectionFactory
        {
            HostName = _url.IdnHost,
            Port = Port,
            VirtualHost = VirtualHost,
            UserName = _user,
            Password = _password,
            AutomaticRecoveryEnabled = false,
            RequestedConnectionTimeout = TimeSpan.FromSeconds(8),
            Ssl = new SslOption(_url.IdnHost, enabled: UsesTls) { CertificateValidationCallback = IsTrusted, Certs = _certificate is null ? null : [_certificate] },
        };
        try
        {
            return await factory.CreateConnectionAsync(token);
        }
        catch (BrokerUnreachableException error)
        {
            token.ThrowIfCancellationRequested();
            var why = Database.Cause<AuthenticationFailureException>(error) is not null ? $"it refused the user '{_user}' or the password."
                : Database.Cause<AuthenticationException>(error) is not null ? "its TLS certificate is not trusted for this host. Name its authority with ?cacertfile=."
                : Database.Cause<OperationInterruptedException>(error)?.ShutdownReason is { ReplyCode: Constants.NotAllowed } refusal ? $"{refusal.ReplyText}."
                : $"{error.GetBaseException().Message.TrimEnd('.')}. Is RabbitMQ listening there?";
            throw new UnavailableException($"Cannot connect to the broker {this}: {why}");
        }
    }

    private bool IsTrusted(object sender, X509Certificate? certificate, X509Chain? chain, SslPolicyErrors errors)
    {
        if (_authorities.Count == 0)
            return errors == SslPolicyErrors.None;
        if ((errors & ~SslPolicyErrors.RemoteCertificateChainErrors) != 0 || certificate is not X509Certificate2 presented || chain is null)
            return false;
        (chain.ChainPolicy.TrustMode, chain.ChainPolicy.RevocationMode) = (X509ChainTrustMode.CustomRootTrust, X509RevocationMode.NoCheck);
        chain.ChainPolicy.CustomTrustStore.AddRange(_authorities);
        return chain.Build(presented);
    }
}
