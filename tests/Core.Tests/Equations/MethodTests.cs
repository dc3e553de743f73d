namespace SpikeNet.Tests.Equations;

public sealed class MethodTests
{
    // x = exp(-t) and y = exp(sin(t) + 1 - exp(-t)): coupled, driven in time, and linear in each own variable.
    [Theory]
    [InlineData(IntegrationMethod.Euler, 1, 0.02)]
    [InlineData(IntegrationMethod.ExponentialEuler, 1, 0.02)]
    [InlineData(IntegrationMethod.Rk2, 2, 0.05)]
    [InlineData(IntegrationMethod.Rk4, 4, 0.25)]
    public void HalvingTheStepShowsTheMethodsOrder(IntegrationMethod method, int order, double dt)
    {
        var model = new EquationNeuron("Coupled")
        {
            Equations = "dx/dt = -x; dy/dt = (cos(t) + x) * y",
            State = { ["x"] = 1, ["y"] = 1 },
            Method = method,
        };
        double exact = Math.Exp(Math.Sin(1) + 1 - Math.Exp(-1));
        double ErrorAt(double step) => Math.Abs(After(model, 1, step, "y")[0] - exact);

        Assert.Equal(order, Math.Log2(ErrorAt(dt) / ErrorAt(dt / 2)), 0.2);
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-2)]
    public void ExactIsExactAtAnyStepAndWithEqualTimeConstants(double dt)
    {
        var model = new EquationNeuron("Chain")
        {
            Parameters = { ["tau"] = "(10 + i)*ms" },
            Equations = "dx/dt = (y - x)/tau; dy/dt = (z - y)/tau; dz/dt = -z/tau",
            State = { ["z"] = 1 },
        };

        foreach ((int id, float x) in After(model, 0.03, dt, "x", size: 5).Index())
        {
            double s = 0.03 / ((10 + id) * 1e-3);
            Assert.Equal(s * s / 2 * Math.Exp(-s), x, 2e-6);
        }
    }

    [Fact]
    public void ExactFollowsAnOscillatorAndAnIntegrator()
    {
        var model = new EquationNeuron("Spring") { Equations = "dx/dt = v; dv/dt = 1e4*(1 - x); dq/dt = x" };

        Assert.Equal(1 - Math.Cos(10), After(model, 0.1, 0.02, "x")[0], 2e-6);
        Assert.Equal(0.1 - (Math.Sin(10) / 100), After(model, 0.1, 0.02, "q")[0], 2e-7);
    }

    [Theory]
    [InlineData(IntegrationMethod.Exact)]
    [InlineData(IntegrationMethod.Euler)]
    [InlineData(IntegrationMethod.Rk4)]
    public void ATimeConstantOfADayIsNotRoundedAway(IntegrationMethod method)
    {
        var model = new EquationNeuron("Slow")
        {
            Equations = "dx/dt = -x/86400",
            State = { ["x"] = 0.7 },
            Method = method,
        };

        double lost = 0.7f - After(model, 20, 1e-4, "x", size: 8).Average();
        Assert.Equal(1, lost / (0.7 * (1 - Math.Exp(-20.0 / 86400))), 0.03);
    }

    [Fact]
    public void NoiseGivesTheMeanVarianceAndMemoryOfAnOrnsteinUhlenbeckProcess()
    {
        const int Size = 20_000;
        var model = new EquationNeuron("Noisy")
        {
            Parameters = { ["tau"] = "10*ms", ["sigma"] = 3 },
            Equations = """
                dx/dt = (5 - x)/tau + sigma*sqrt(2/tau)*xi
                dy/dt = -y/tau + sigma*xi*tau**-0.5
                da/dt = xi_1; db/dt = 2*xi_1
                """,
        };
        using var simulation = new Simulation();
        NeuronGroup group = simulation.AddNeurons("cells", Size, model);
        simulation.Run(0.08);
        float[] earlier = group.State.Gather("x");
        simulation.Run(0.01);
        float[] x = group.State.Gather("x");
        float[] y = group.State.Gather("y");

        // Four standard errors, and Euler's bias of dt/(2 tau).
        Assert.Equal(5, x.Average(), 0.09);
        Assert.Equal(9, Covariance(x, x), 0.41);
        Assert.Equal(4.5, Covariance(y, y), 0.21);
        Assert.Equal(9 / Math.E, Covariance(x, earlier), 0.29);
        Assert.Equal(0, Covariance(x, y), 0.18);
        Assert.Equal(2 * 0.09, Covariance(group.State.Gather("a"), group.State.Gather("b")), 0.0073);
    }

    private static double Covariance(float[] left, float[] right) =>
        left.Zip(right, (a, b) => (double)a * b).Average() - ((double)left.Average() * right.Average());

    private static float[] After(EquationNeuron model, double time, double dt, string variable, int size = 1)
    {
        using var simulation = new Simulation(new() { Dt = dt });
        NeuronGroup group = simulation.AddNeurons("cells", size, model);
        simulation.Run(time);
        return group.State.Gather(variable);
    }
}
