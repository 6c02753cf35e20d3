namespace EpiLang.Algebra;

/// <summary>
/// Evaluates several expressions in double precision without compiling them: each distinct subexpression is one step
/// that fills one register. An instance serves one thread at a time.
/// </summary>
internal sealed class Evaluator
{
    private readonly int inputCount;
    private readonly double[] registers;
    private readonly List<Step> steps = [];
    private readonly int[] outputRegisters;

    /// <summary>Prepares to evaluate <paramref name="outputs"/>. A symbol that is not among the inputs is NaN.</summary>
    public Evaluator(IReadOnlyList<Symbol> inputs, IReadOnlyList<Expr> outputs)
    {
        inputCount = inputs.Count;
        var registerOf = new Dictionary<Expr, int>();
        for (var i = 0; i < inputCount; i++)
        {
            registerOf[inputs[i]] = i;
        }

        var nodes = Expr.Subexpressions(outputs).FindAll(node => !registerOf.ContainsKey(node));
        registers = new double[inputCount + nodes.Count];
        for (var i = 0; i < nodes.Count; i++)
        {
            registerOf[nodes[i]] = inputCount + i;
            Schedule(nodes[i], registerOf);
        }

        outputRegisters = RegistersOf(outputs, registerOf);
    }

    public double[] Evaluate(ReadOnlySpan<double> inputs)
    {
        var outputs = new double[outputRegisters.Length];
        Evaluate(inputs, outputs);
        return outputs;
    }

    public void Evaluate(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        inputs[..inputCount].CopyTo(registers);
        foreach (var step in steps)
        {
            registers[step.Target] = Run(step);
        }

        for (var i = 0; i < outputRegisters.Length; i++)
        {
            outputs[i] = registers[outputRegisters[i]];
        }
    }

    /// <summary>The derivatives of the outputs by the inputs, at the point that was evaluated last.</summary>
    /// <param name="varying">The only subexpressions to let vary; by default all.</param>
    public LinearTape Linearise(IReadOnlySet<Expr>? varying = null)
    {
        var partials = new Dictionary<Expr, Evaluator>();
        var rows = steps
            .FindAll(step => varying?.Contains(step.Node) ?? true)
            .ConvertAll(step => new LinearTape.Row(step.Target, step.Operands, Partials(step, partials)));
        return new LinearTape(inputCount, registers.Length, rows, outputRegisters);
    }

    private double[] Partials(Step step, Dictionary<Expr, Evaluator> known)
    {
        var x = Array.ConvertAll(step.Operands, operand => registers[operand]);
        var partials = new double[x.Length];
        if (step.Node is Sum or Product)
        {
            for (var i = 0; i < x.Length; i++)
            {
                partials[i] = step.Coefficient;
                for (var j = 0; step.Node is Product && j < x.Length; j++)
                {
                    partials[i] *= j == i ? 1 : x[j];
                }
            }

            return partials;
        }

        // Any other operation is differentiated once in symbols, with a stand-in for each operand that is not a number.
        var standIns = x.Select((_, i) => Symbol.Named($"<{i}>")).ToList();
        var pattern = step.Node.With([.. step.Node.Operands.Select((operand, i) => operand is Constant ? operand : standIns[i])]);
        if (!known.TryGetValue(pattern, out var derivatives))
        {
            known[pattern] = derivatives = new Evaluator(standIns, standIns.ConvertAll(pattern.Derivative));
        }

        derivatives.Evaluate(x, partials);
        return partials;
    }

    private static int[] RegistersOf(IReadOnlyList<Expr> nodes, Dictionary<Expr, int> registerOf)
    {
        var found = new int[nodes.Count];
        for (var i = 0; i < found.Length; i++)
        {
            found[i] = registerOf[nodes[i]];
        }

        return found;
    }

    private void Schedule(Expr node, Dictionary<Expr, int> registerOf)
    {
        var target = registerOf[node];
        if (node.Operands.IsEmpty)
        {
            registers[target] = node switch
            {
                Constant constant => constant.Value.ToDouble(),
                Call { Function: Function.Pi } => Math.PI,
                _ => double.NaN,
            };
            return;
        }

        steps.Add(
            new Step(
                node,
                target,
                RegistersOf(node.Operands, registerOf),
                node.Coefficient.IsOne ? 1 : node.Coefficient.ToDouble()
            )
        );
    }

    private double Run(Step step)
    {
        var x = step.Operands;
        return step.Node switch
        {
            Sum => Reduce(x, 0, static (a, b) => a + b),
            Product => Reduce(x, step.Coefficient, static (a, b) => a * b),
            Call { Function: Function.Min } => Reduce(x, double.PositiveInfinity, Math.Min),
            Call { Function: Function.Max } => Reduce(x, double.NegativeInfinity, Math.Max),
            Call { Function: Function.If } => Choose(registers[x[0]], registers[x[1]], registers[x[2]]),
            Call call => Apply(call.Function, registers[x[0]], registers[x[^1]]),
            _ => Math.Pow(registers[x[0]], registers[x[1]]),
        };
    }

    private double Reduce(int[] operands, double result, Func<double, double, double> combine)
    {
        foreach (var operand in operands)
        {
            result = combine(result, registers[operand]);
        }

        return result;
    }

    private static double Choose(double condition, double whenTrue, double whenFalse) =>
        condition switch
        {
            double.NaN => double.NaN,
            0 => whenFalse,
            _ => whenTrue,
        };

    private static double Apply(Function function, double a, double b) =>
        function switch
        {
            Function.And when a == 0 || b == 0 => 0,
            Function.Or when Math.Abs(a) > 0 || Math.Abs(b) > 0 => 1,
            _ when double.IsNaN(a) || double.IsNaN(b) => double.NaN,
            Function.Exp => Math.Exp(a),
            Function.Log => Math.Log(a),
            Function.Log10 => Math.Log10(a),
            Function.Sin => Math.Sin(a),
            Function.Cos => Math.Cos(a),
            Function.Tan => Math.Tan(a),
            Function.Asin => Math.Asin(a),
            Function.Acos => Math.Acos(a),
            Function.Atan => Math.Atan(a),
            Function.Sinh => Math.Sinh(a),
            Function.Cosh => Math.Cosh(a),
            Function.Tanh => Math.Tanh(a),
            Function.Factorial => a < 0 ? double.NaN : CallFolding.Factorial(Rational.FromDouble(Math.Min(a, 1000))).ToDouble(),
            Function.Abs => Math.Abs(a),
            Function.Floor => Math.Floor(a),
            Function.Ceil => Math.Ceiling(a),
            Function.Mod => a - b * Math.Floor(a / b),
            Function.And => 1,
            Function.Or => 0,
            Function.Not => a == 0 ? 1 : 0,
            _ => function.HoldsFor(a.CompareTo(b)) ? 1 : 0,
        };

    private sealed record Step(Expr Node, int Target, int[] Operands, double Coefficient);
}
