"""Models that are made to a size, with made-up numbers."""
import random


def chain(folder, count, moves_back):
    stages = range(1, count + 1)
    lines = ["compartment S = 1, " + ", ".join(f"I{i}" for i in stages), "param mu = 0.01", "0 -> S @ mu", "S -> 0 @ mu*S"]
    lines.append("S -> I1 @ " + " + ".join(f"b{i}*I{i}" for i in stages) + " per capita")
    for i in stages:
        lines += [f"param b{i} = 0.{i}, g{i} = 0.{i + 2}", f"I{i} -> 0 @ mu*I{i}"]
        lines.append(f"I{i} -> {f'I{i + 1}' if i < count else 0} @ g{i}*I{i}")
        if moves_back and i > 1:
            lines += [f"param r{i} = 0.0{i}", f"I{i} -> I{i - 1} @ r{i}*I{i}"]
    path = folder / f"chain{count}.epi"
    path.write_text("\n".join(lines))
    return path


def write_matrix(path, size, entry):
    labels = range(1, size + 1)
    rows = [["label", *labels], *([row, *(f"{entry(row, column):.4g}" for column in labels)] for row in labels)]
    path.write_text("\n".join(",".join(map(str, row)) for row in rows))


def regions(folder, count, dense):
    """Sparse travel joins each region to four others. Its file is still a full table."""
    draw = random.Random(1).uniform

    def travel(r, s):
        if r == s:
            return 0.9
        return draw(0, 0.2 / count) if dense else draw(0, 0.05) * ((r - s) % count in (1, 7, count - 7, count - 1))

    write_matrix(folder / "contacts.csv", 16, lambda a, b: draw(0.2, 1) + 3 * (a == b))
    write_matrix(folder / "travel.csv", count, travel)
    path = folder / "regions.epi"
    path.write_text(f"""
index age = 1..16
index region = 1..{count}
param C[age, age] = csv("contacts.csv")
param M[region, region] = csv("travel.csv")
param q = 0.04, σ = 1/3, γ = 1/5
compartment S[age, region] = 10000, E[age, region], I[age, region] = 1, R[age, region]
for a in age, r in region {{
  let N[a, r] = S[a, r] + E[a, r] + I[a, r] + R[a, r]
  S[a, r] -> E[a, r] @ q*sum(b in age, s in region: C[a, b]*M[r, s]*I[b, s]/N[b, s]) per capita
  E[a, r] -> I[a, r] @ σ per capita
  I[a, r] -> R[a, r] @ γ per capita
}}
time 0..365
""", encoding="utf-8")
    return path
