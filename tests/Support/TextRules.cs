namespace SpikeNet.Tests;

/// <summary>Rules in text that use every feature between them, and a network for them.</summary>
internal static class TextRules
{
    /// <summary>One state per synapse, so that any storage with individual weights can carry it.</summary>
    public static EquationRule Restless =>
        new("Restless")
        {
            Parameters =
            {
                ["eta"] = 0.02,
                ["U"] = 0.3,
                ["mood"] = "1 + 0.5*sin(2*pi*t / (40*ms))",
            },
            State =
            {
                ["x_pre"] = 1,
                ["u_pre"] = "U",
                ["slow_post"] = "-55*mV",
                ["n_post"] = 0,
            },
            Equations = """
                dx_pre/dt = (1 - x_pre) / (30*ms)
                du_pre/dt = (U - u_pre) / (50*ms)
                da_pre/dt = -a_pre / (20*ms)
                db_post/dt = -b_post / (20*ms)
                dslow_post/dt = (mem_post - slow_post + H*uV) / (10*ms) + mV * xi
                released = rand() < u_pre
                """,
            Transmit = "3 * w * x_pre * released / (1 + g_ampa_post)",
            OnPre = "w *= 1 - eta * released * b_post * mood",
            OnPost = "w *= 1 + eta * (a_pre + x_pre + 0.1*randn()) * (slow_post > -55*mV) * H/20 + (i - j)*1e-5",
            AfterPre = "x_pre -= u_pre*x_pre; u_pre += U*rand()*(1 - u_pre); a_pre += 1",
            AfterPost = "b_post += 1; n_post += j % 2",
            Interval = "7*ms",
            OnInterval = "w *= 1 + 0.01 * (rand() - u_pre * a_pre + mem_post - b_post + 0.01*n_post*H)",
        };

    /// <summary>A gain per spike, a second state, and nothing random, so that updates can be put off.</summary>
    public static EquationRule Tagging =>
        new("Tagging")
        {
            State =
            {
                ["z"] = "w / 2",
                ["tag"] = 0,
                ["x_pre"] = 1,
            },
            Equations = """
                dx_pre/dt = (1 - x_pre) / (30*ms)
                da_pre/dt = -a_pre / (20*ms)
                """,
            Transmit = "2 * w * x_pre",
            OnPre = "tag -= 0.1",
            OnPost = "tag += a_pre",
            AfterPre = "x_pre *= 0.8; a_pre = 1",
            Interval = "15*ms",
            OnInterval = "z += 0.1 * (w - z); w = max(0, w + 1e-3*z*tag*(H - 20)); tag *= 1e-9",
        };

    /// <summary>Declares Poisson sources that drive as many targets through a rule, which reads their rate as H.</summary>
    public static SparseConnection Declare(Simulation simulation, ILearningRule rule, MatrixType storage, int size)
    {
        string name = $"{simulation.Network.Connections.Count}";
        NeuronGroup sources = simulation.AddNeurons($"sources{name}", size, new Poisson { Rate = 40 });
        NeuronGroup targets = simulation.AddNeurons($"targets{name}", size, new Tif(), new() { Delay = 5e-4 });
        targets.State.Set("bg_current", Initializer.Uniform(5e-3, 15e-3));
        return simulation.Connect(
            $"plastic{name}",
            sources,
            targets,
            new()
            {
                Weight = 4.0 / size,
                Connectivity = Connectivity.FixedProbability(0.5),
                Rule = rule,
                Matrix = storage,
                Signals = new Dictionary<string, RateSignal> { ["H"] = new(targets, 0.05, 10) },
            }
        );
    }
}
