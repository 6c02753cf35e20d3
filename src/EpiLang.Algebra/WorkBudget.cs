namespace EpiLang.Algebra;

/// <summary>A limit on algebra, counted in operations on terms so that a result never depends on the machine.</summary>
internal sealed class WorkBudget(long limit)
{
    private long limit = limit;

    public long Spent { get; private set; }

    /// <exception cref="BudgetExceededException">The limit is passed.</exception>
    public void Spend(long work)
    {
        Cancellation.Check();
        if (work > limit - Spent)
        {
            throw new BudgetExceededException();
        }

        Spent += work;
    }

    /// <summary>Runs optional work, such as the search for a shorter form; null if it needs more than its allowance.</summary>
    public T? Attempt<T>(long allowance, Func<T?> work)
        where T : class
    {
        var outerLimit = limit;

        // Optional work may take half of what is left, so that it cannot starve the work that must be done.
        limit = Spent + Math.Min(allowance, (limit - Spent) / 2);
        try
        {
            return work();
        }
        catch (BudgetExceededException)
        {
            return null;
        }
        finally
        {
            limit = outerLimit;
        }
    }
}

/// <summary>Unwinds a computation that has used up its <see cref="WorkBudget"/>.</summary>
internal sealed class BudgetExceededException() : ArithmeticException("The algebra needs more work than its budget allows.");
