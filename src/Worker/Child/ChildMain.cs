using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text.Json;
using Quadrille.Problems;
using Quadrille.Solver;
using Quadrille.Solver.Form;

namespace Quadrille.Worker.Child;

/// <summary>The process behind a slot. It solves one task after another, and ends the moment its worker's pipe closes.</summary>
internal sealed class ChildMain(Stream output)
{
    private static readonly TimeSpan ReportPeriod = TimeSpan.FromMilliseconds(100);

    private readonly Lock _writing = new();
    private MinForm? _form;
    private SharedBounds? _bounds;
    private SolveMonitor? _monitor;
    private int _reportedRevision;

    public static int Run()
    {
        ProcessControl.LeaveProcessGroup();
        // Slurm and systemd signal every process of a job. It is for the worker to hand the task back and end this one.
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = true);
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var requests = new BlockingCollection<(ChildRequest Request, byte[] Instance, byte[] Bounds)>();
        new Thread(() => Listen(requests)) { IsBackground = true }.Start();

        var child = new ChildMain(new BufferedStream(ProcessControl.ReserveStandardOutput(), 1 << 16));
        using var reporting = new Timer(_ => child.ReportProgress(), null, ReportPeriod, ReportPeriod);
        foreach (var (request, instance, bounds) in requests.GetConsumingEnumerable())
            child.Finish(child.Execute(request, instance, bounds));
        return 0;
    }

    private static void Listen(BlockingCollection<(ChildRequest, byte[], byte[])> requests)
    {
        using var input = new BinaryReader(new BufferedStream(Console.OpenStandardInput(), 1 << 16));
        try
        {
            while (true)
                requests.Add((JsonSerializer.Deserialize(Next(), ChildJson.Default.ChildRequest)!, Next(), Next()));
        }
        catch (IOException)
        {
            ProcessControl.ExitNow(0);
        }

        byte[] Next()
        {
            var bytes = new byte[input.ReadInt32()];
            input.BaseStream.ReadExactly(bytes);
            return bytes;
        }
    }

    private ChildReply Execute(ChildRequest request, byte[] instance, byte[] bounds)
    {
        try
        {
            if (instance.Length > 0)
                (_form, _bounds) = (new MinForm(ProblemCodec.Decode(instance)), null);
            if (bounds.Length > 0)
                _bounds = SharedBounds.Unpack(bounds);
            var shared = request.HasBounds ? _bounds : null;
            return request.Rows is { } rows ? new ChildReply(IsFinal: true, Bounds: BoundsTask.Run(_form!, request.Settings, rows, shared)) : Solve(_form!, request.Settings, shared);
        }
        catch (Exception error)
        {
            return new ChildReply(IsFinal: true, _monitor?.Snapshot(), Error: error.ToString());
        }
    }

    private ChildReply Solve(MinForm form, SolveSettings settings, SharedBounds? shared)
    {
        using var monitor = new SolveMonitor(form, settings);
        lock (_writing)
            (_monitor, _reportedRevision) = (monitor, -1);
        return new ChildReply(IsFinal: true, Methods.Run(monitor, shared));
    }

    private void ReportProgress()
    {
        lock (_writing)
        {
            if (_monitor is null || _monitor.Revision == _reportedRevision)
                return;
            _reportedRevision = _monitor.Revision;
            Write(new ChildReply(IsFinal: false, _monitor.Snapshot()));
        }
    }

    private void Finish(ChildReply reply)
    {
        lock (_writing)
        {
            _monitor = null;
            Write(reply);
        }
    }

    private void Write(ChildReply reply)
    {
        output.Write(JsonSerializer.SerializeToUtf8Bytes(reply, ChildJson.Default.ChildReply));
        output.WriteByte((byte)'\n');
        output.Flush();
    }
}
