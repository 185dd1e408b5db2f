using CsCheck;
using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Tests.Arithmetic;

public class PortableMathTests
{
    [Fact]
    public void Functions_AgreeWithTheSystemsToRounding() => Gen.Double[-700, 700].Sample(x => Reference.AssertClose(
        [Math.Exp(x), Math.Log(Math.Exp(x))], [PortableMath.Exp(x), PortableMath.Log(Math.Exp(x))], absolute: 0, relative: 1e-15),
        iter: 10_000);

    [Fact]
    public void Log1P_KeepsTinyArguments() => Assert.Equal(1e-20, PortableMath.Log1P(1e-20));
}
