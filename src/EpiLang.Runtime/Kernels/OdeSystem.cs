namespace EpiLang.Runtime;

/// <summary>A function of the time and the state that writes several numbers.</summary>
public delegate void StateFunction(double t, ReadOnlySpan<double> state, Span<double> result);

/// <summary>A system of ordinary differential equations, ready to integrate.</summary>
/// <param name="Dimension">The number of equations.</param>
/// <param name="RightHandSide">Writes the rates of change.</param>
/// <param name="Jacobian">Writes their partial derivatives, row by row.</param>
public sealed record OdeSystem(int Dimension, StateFunction RightHandSide, StateFunction Jacobian);
