using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace EpiLang.Studies;

/// <summary>What this processor does to the last digits of a result.</summary>
internal static class Arithmetic
{
    /// <summary>Whether vectors work out a*b + c with one rounding, and not two.</summary>
    public static bool IsFused => Fma.IsSupported || AdvSimd.Arm64.IsSupported;
}
