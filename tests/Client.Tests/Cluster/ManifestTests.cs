using System.Net;
using k8s;
using k8s.Models;
using ScClust.Silo.Cluster;

namespace ScClust.Client.Tests.Cluster;

[Collection(nameof(Deployment))]
public class ManifestTests(Deployment deployment)
{
    private static async Task<string> RenderAsync(string overlay) =>
        (await Child.RunAsync(Child.Find("kubectl"), "kustomize",
            Path.Combine(Repository.Root, "deploy", "k8s", overlay))).Succeeded().Out;

    private static List<object> Parse(string yaml) => KubernetesYaml.LoadAllFromString(yaml, strict: true);

    [SkippableTheory]
    [InlineData("base"), InlineData("development"), InlineData("azure"), InlineData("example-job")]
    public async Task Manifests_HaveOnlyKnownFieldsAndRunAsNonRoot(string overlay)
    {
        var yaml = await RenderAsync(overlay);
        var pods = Parse(yaml).Select(item => (item as V1Deployment)?.Spec.Template ?? (item as V1Job)?.Spec.Template)
            .OfType<V1PodTemplateSpec>().ToArray();
        Assert.NotEmpty(pods);
        Assert.All(pods, pod => Assert.True(pod.Spec.SecurityContext.RunAsNonRoot));
        Assert.Contains(
            "runAsNonRot", Assert.ThrowsAny<Exception>(() => Parse(yaml.Replace("runAsNonRoot", "runAsNonRot"))).ToString());
    }

    [SkippableFact]
    public async Task TheExampleJob_IsAValidCommand()
    {
        var container = Parse(await RenderAsync("example-job")).OfType<V1Job>().Single().Spec.Template.Spec.Containers[0];
        Assert.Null(Cli.Problem(Cli.Commands(new(TextWriter.Null, TextWriter.Null)).Parse([.. container.Args])));
    }

    [SkippableFact]
    public async Task TheRenderedSilo_AnswersItsProbesAndReports()
    {
        await deployment.WithSilosAsync(0);
        var container = Parse(await RenderAsync("azure")).OfType<V1Deployment>().Single().Spec.Template.Spec.Containers.Single();
        var ports =
            container.Ports.ToDictionary(port => port.Name, port => (Declared: port.ContainerPort, Free: Azurite.FreePort()));

        // What Kubernetes would supply: the pod's address, the secrets and the mount. Ports move to free ones.
        var variables = container.Env.ToDictionary(variable => variable.Name, variable => variable.ValueFrom switch
        {
            { FieldRef.FieldPath: "status.podIP" } => "127.0.0.1",
            { SecretKeyRef.Name: "scclust-storage" } => deployment.Azurite.Connection,
            _ => variable.Value,
        });
        var swaps = variables.Select(variable => ($"$({variable.Key})", variable.Value))
            .Concat(ports.Values.Select(port => ($"={port.Declared}", $"={port.Free}")))
            .Append((container.VolumeMounts.Single(mount => mount.Name == "tls").MountPath, deployment.Certificates("silo")));
        var arguments =
            container.Args.Select(argument => swaps.Aggregate(argument, (text, swap) => text.Replace(swap.Item1, swap.Item2)));

        var (dashboard, collectorPort, posted) = (Azurite.FreePort(), Azurite.FreePort(), new HashSet<string>());
        using var collector = new HttpListener { Prefixes = { $"http://127.0.0.1:{collectorPort}/" } };
        collector.Start();
        _ = Task.Run(async () =>
        {
            while (await collector.GetContextAsync() is var post)
            {
                var body = await new StreamReader(post.Request.InputStream).ReadToEndAsync();
                lock (posted) if (body.Contains("cluster-replicates")) posted.Add(post.Request.RawUrl!);
                post.Response.Close();
            }
        });

        using var process = new Child(Path.Combine(AppContext.BaseDirectory, "ScClust.Silo"), [.. arguments],
        [
            $"{AzureStorage.Variable}=", .. variables.Select(variable => $"{variable.Key}={variable.Value}"),
            $"SCCLUST_SILO__DASHBOARDPORT={dashboard}",
            $"OTEL_EXPORTER_OTLP_ENDPOINT=http://127.0.0.1:{collectorPort}", "OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf",
        ]);
        var silo = new SiloProcess(process, new(ports["silo"].Free, ports["gateway"].Free, ports["health"].Free));
        await silo.UntilReadyAsync();
        foreach (var probe in new[] { container.StartupProbe, container.ReadinessProbe, container.LivenessProbe })
            Assert.Equal(
                HttpStatusCode.OK, await SiloProcess.GetAsync(ports[probe.HttpGet.Port.ToString()!].Free, probe.HttpGet.Path));
        Assert.Equal(HttpStatusCode.OK, await SiloProcess.GetAsync(dashboard, "/"));
        Assert.Equal(HttpStatusCode.NotFound, await SiloProcess.GetAsync(silo.Ports.Health, "/"));

        using var scratch = new ScratchFolder();
        (await Scclust.RunAsync(
            "run", Samples.Counts, "--k", "1", "--no-map", "--out", scratch.Root, "--deployment", "scclust", "--tls",
            deployment.Certificates("user"))).Succeeded();
        await Deployment.StopAsync(silo);
        lock (posted) Assert.Equal(["/v1/metrics", "/v1/traces"], posted.Order());
    }
}
