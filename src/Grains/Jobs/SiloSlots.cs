using ScClust.Grains.Store;

namespace ScClust.Grains.Jobs;

/// <summary>
/// Decides on which silo each step of one job runs, and when. A job keeps only a few steps on a silo at a time, so jobs take
/// turns in its queue, and the rest stay free to go wherever a core falls idle. It lives on the job grain's scheduler.
/// </summary>
/// <param name="activeSilos">The members that take work now.</param>
/// <param name="usualThreads">What a silo is assumed to have until it says otherwise.</param>
internal sealed class SiloSlots(Func<SiloAddress[]> activeSilos, int usualThreads)
{
    // A silo that lost a call is left alone for a while: the cluster may be about to declare it dead.
    private const long DoubtMilliseconds = 5000;

    private readonly Dictionary<SiloAddress, Load> _loads = [];
    private readonly Dictionary<ArtifactKey, SiloAddress> _holders = [];
    private readonly Queue<Request> _anywhere = [];
    private SiloAddress[] _active = [];
    private long _tickets;
    private bool _assigning;

    /// <summary>Waits for a slot, if possible on the silo that holds the block <paramref name="home"/>.</summary>
    public Task<SiloAddress> AcquireAsync(ArtifactKey? home)
    {
        var request = new Request(_tickets++, home);
        if (!_assigning) _ = AssignSoonAsync();
        (home is null || _active is [] ? _anywhere : LoadOf(HolderOf(home)).Waiting).Enqueue(request);
        return request.Granted.Task;
    }

    /// <summary>Notes an answer from a silo. It is also a chance to notice silos that have joined.</summary>
    public void Heard(SiloAddress silo, int threads)
    {
        LoadOf(silo).Threads = Math.Max(1, threads);
        Assign();
    }

    public void Release(SiloAddress silo, bool lost)
    {
        LoadOf(silo).Running--;
        if (lost) LoadOf(silo).DoubtedUntil = Environment.TickCount64 + DoubtMilliseconds;
        Assign();
    }

    // Waiting one turn lets a whole fan-out queue up, or an idle silo would take others' blocks just before its own arrive.
    private async Task AssignSoonAsync()
    {
        (_assigning, _active) = (true, activeSilos());
        await Task.Yield();
        _assigning = false;
        Assign();
    }

    private void Assign()
    {
        _active = activeSilos();
        var trusted = Array.FindAll(_active, silo => LoadOf(silo).DoubtedUntil <= Environment.TickCount64);
        var silos = trusted is [] ? _active : trusted;
        while (silos.OrderBy(silo => (double)LoadOf(silo).Running / LoadOf(silo).Threads).Any(TryStart))
        {
        }
    }

    private bool TryStart(SiloAddress silo)
    {
        // Steps beyond the threads hide the wait for messages and storage, but one queued here cannot go to an idle silo.
        var load = LoadOf(silo);
        var spare = _active.Length == 1 ? load.Threads + 2 : load.Threads / 4;
        var own = new[] { (Queue: load.Waiting, Spare: Math.Max(spare, load.Threads)), (Queue: _anywhere, Spare: spare) }
            .Where(choice => choice.Queue.Count > 0 && load.Running < load.Threads + choice.Spare)
            .Select(choice => choice.Queue).MinBy(queue => queue.Peek().Ticket);
        var chosen = own
            ?? (load.Running < load.Threads ? _loads.Values.Where(IsHeldUp).MaxBy(other => other.Waiting.Count)?.Waiting : null);
        if (chosen is null) return false;

        var request = chosen.Dequeue();
        if (request.Home is not null) _holders[request.Home] = silo;
        load.Running++;
        request.Granted.SetResult(silo);
        return true;
    }

    /// <summary>Whether a silo has blocks waiting that it cannot start now, which an idle one may then take over.</summary>
    private bool IsHeldUp(Load load) => load.Waiting.Count > 0
        && (load.Running >= 2 * load.Threads || load.DoubtedUntil > Environment.TickCount64 || !_active.Contains(load.Silo));

    // Rendezvous hashing: every job picks the same silo for a block, and few blocks move when the members change.
    private SiloAddress HolderOf(ArtifactKey block) => _holders.TryGetValue(block, out var holder) && _active.Contains(holder)
        ? holder
        : _active.MaxBy(silo => StableHash.ComputeHash($"{block}{silo.Endpoint}"))!;

    private Load LoadOf(SiloAddress silo) =>
        _loads.TryGetValue(silo, out var load) ? load : _loads[silo] = new(silo) { Threads = usualThreads };

    private sealed class Load(SiloAddress silo)
    {
        public SiloAddress Silo => silo;

        public Queue<Request> Waiting { get; } = [];

        public int Threads { get; set; }

        public int Running { get; set; }

        public long DoubtedUntil { get; set; }
    }

    private sealed record Request(long Ticket, ArtifactKey? Home)
    {
        public TaskCompletionSource<SiloAddress> Granted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
