namespace EpiLang.Algebra;

/// <summary>A directed graph on the nodes 0 to n - 1: the pattern of a sparse matrix, or who depends on whom.</summary>
internal sealed class Digraph
{
    private readonly int[][] successors;

    public Digraph(int nodeCount, Func<int, IEnumerable<int>> successorsOf)
    {
        successors = new int[nodeCount][];
        for (var node = 0; node < nodeCount; node++)
        {
            successors[node] = [.. successorsOf(node)];
        }
    }

    public int NodeCount => successors.Length;

    public static Digraph FromEdges(int nodeCount, Func<int, int, bool> hasEdge) =>
        new(nodeCount, from => Enumerable.Range(0, nodeCount).Where(to => hasEdge(from, to)));

    public IReadOnlyList<int> Successors(int node) => successors[node];

    public Digraph Reversed()
    {
        var predecessors = Array.ConvertAll(successors, _ => new List<int>());
        for (var node = 0; node < NodeCount; node++)
        {
            foreach (var successor in successors[node])
            {
                predecessors[successor].Add(node);
            }
        }

        return new Digraph(NodeCount, node => predecessors[node]);
    }

    public Digraph Undirected()
    {
        var reversed = Reversed();
        return new Digraph(NodeCount, node => successors[node].Concat(reversed.successors[node]));
    }

    /// <summary>The fewest edges from any of the starts to each node; -1 where there is no path.</summary>
    public int[] DistancesFrom(IEnumerable<int> starts)
    {
        var distances = new int[NodeCount];
        Array.Fill(distances, -1);
        var found = starts.ToList();
        found.ForEach(start => distances[start] = 0);
        for (var i = 0; i < found.Count; i++)
        {
            foreach (var successor in successors[found[i]])
            {
                if (distances[successor] < 0)
                {
                    distances[successor] = distances[found[i]] + 1;
                    found.Add(successor);
                }
            }
        }

        return distances;
    }

    /// <summary>The starts, and every node that a path from them leads to.</summary>
    public HashSet<int> ReachableFrom(IEnumerable<int> starts)
    {
        var distances = DistancesFrom(starts);
        return [.. Enumerable.Range(0, NodeCount).Where(node => distances[node] >= 0)];
    }

    /// <summary>The strongly connected components, each sorted; every edge between two leads to a later one (Kosaraju).</summary>
    public List<int[]> StrongComponents()
    {
        var visited = new bool[NodeCount];
        var finished = new List<int>();
        for (var node = NodeCount - 1; node >= 0; node--)
        {
            AppendInPostOrder(node, visited, finished);
        }

        var reversed = Reversed();
        var components = new List<int[]>();
        Array.Clear(visited);
        for (var i = finished.Count - 1; i >= 0; i--)
        {
            var component = new List<int>();
            reversed.AppendInPostOrder(finished[i], visited, component);
            if (component.Count > 0)
            {
                component.Sort();
                components.Add([.. component]);
            }
        }

        return components;
    }

    /// <summary>Whether a strongly connected component contains a cycle.</summary>
    public bool IsCyclic(int[] component) => component.Length > 1 || successors[component[0]].Contains(component[0]);

    // Iterative, because a chain of definitions can be longer than the stack is deep.
    private void AppendInPostOrder(int start, bool[] visited, List<int> finished)
    {
        if (visited[start])
        {
            return;
        }

        visited[start] = true;
        List<int> path = [start],
            nextEdge = [0];
        while (path.Count > 0)
        {
            var edges = successors[path[^1]];
            if (nextEdge[^1] == edges.Length)
            {
                finished.Add(path[^1]);
                path.RemoveAt(path.Count - 1);
                nextEdge.RemoveAt(nextEdge.Count - 1);
            }
            else if (edges[nextEdge[^1]++] is var successor && !visited[successor])
            {
                visited[successor] = true;
                path.Add(successor);
                nextEdge.Add(0);
            }
        }
    }
}
