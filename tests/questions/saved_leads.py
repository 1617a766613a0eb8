"""Known leads, saved as a list or as summary statistics in one of many layouts."""

import csv
import io
import math
import random
from pathlib import Path

HEADINGS = [("CHR", "BP"), ("chromosome", "base_pair_location"), ("#CHROM", "POS")]
HEADINGS += [("Chr", "Position (hg38)"), ("chr.exposure", "pos.exposure"), ("Chr.", "Position, bp")]
P_HEADINGS = [
    "P",
    "p_value",
    "P value",
    "pval.exposure",
    "p_logistic",
    "P_meta",
    "frequentist_add_pvalue",
]
LOG_HEADINGS = ["LOG10P", "neglog10_pval_meta_hq", "-log10(p)", "mlogp"]
ODD_P_HEADINGS = ["significance", "Wert", "prob"]
ODD_LOG_HEADINGS = ["score", "nlp"]
SUPERSCRIPTS = str.maketrans(
    "-0123456789", "\u207b\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079"
)
PRINTED = [
    "{m}e{e}",
    "{m}E{e}",
    "{m} \u00d7 10{minus}",
    "{m}x10^{e}",
    "{m}\xa0\u00d7\xa010{raised}",
]


def _printed(p, form):
    m, e = f"{p:.1e}".split("e")
    e = str(int(e))
    text = form.format(m=m, e=e, minus=e.replace("-", "\u2212"), raised=e.translate(SUPERSCRIPTS))
    return text if p < 1e-3 else f"{p:.3f}"


def _as_vcf(variants):
    head = ["##fileformat=VCFv4.2", "##FORMAT=<ID=LP,Number=A,Type=Float>"]
    head += [
        "##contig=<ID=1,assembly=GRCh38>",
        "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ts",
    ]
    rows = (
        f"{c}\t{at}\t.\tA\tG\t.\tPASS\t.\tES:LP\t0.1:{-math.log10(p):.3f}" for c, at, p in variants
    )
    return "\n".join([*head, *rows]) + "\n"


def write(seed):
    """The file, the leads, whether it must not be refused, and whether each row is a lead."""
    own = random.Random(seed)
    chromosomes = own.sample([*map(str, range(1, 23)), "X"], own.randint(3, 7))
    leads = [
        (c, own.randint(5, 40) * 10**6 + own.randint(1, 999_999), 10 ** -own.uniform(10, 40))
        for c in chromosomes
    ]
    variants, is_plain, kind = list(leads), True, own.choice(["leads", "whole", "whole", "hits"])
    if kind != "leads":
        variants += [
            (c, at + own.choice([-1, 1]) * own.randint(1, 200_000), 4e-9) for c, at, _ in leads * 2
        ]
        is_plain = kind == "whole"
    if kind == "whole":
        variants += [
            (own.choice(chromosomes), own.randint(2, 45) * 10**6 + i, own.uniform(0.01, 1))
            for i in range(40)
        ]
    variants.sort()
    path, wanted = Path("leads.txt"), sorted((c, at) for c, at, _ in leads)
    if kind != "leads" and own.random() < 0.1:
        path.write_text(_as_vcf(variants))
        return path, wanted, True, False
    mark, prefix = own.choice("\t\t,; "), own.choice(["", "", "chr"])
    number = own.choice(["{}", "{}", "{}", "{:,}", "thin", "megabases", "kilobases"])
    is_plain &= not number.endswith("bases")
    number = "{}" if (number, mark) == ("thin", " ") else number
    special = {
        "thin": lambda at: f"{at:,}".replace(",", "\u2009"),
        "megabases": lambda at: f"{at / 1e6:.3f}",
    }
    spell = (special | {"kilobases": lambda at: str(at // 1000)}).get(number, number.format)
    if number in ("{}", "{:,}") and own.random() < 0.25:
        end = own.choice(["", ":A:G"])
        columns = [("MarkerName", [f"{prefix}{c}:{spell(at)}{end}" for c, at, _ in variants])]
    else:
        first, second = own.choice(HEADINGS)
        columns = [
            (first, [prefix + c for c, _, _ in variants]),
            (second, [spell(at) for _, at, _ in variants]),
        ]
        columns.insert(
            own.choice([2] if first[0] == "#" else [0, 2]),
            ("SNP", [f"rs{at}" for _, at, _ in variants]),
        )
    extras = [("beta", [f"{own.gauss(0, 0.1):.3f}" for _ in variants])]
    extras += [("EAF", [f"{own.random():.2f}" for _ in variants]), ("HetPVal", ["0.5", "0.4"] * 40)]
    columns += own.sample(extras, own.randint(0, 3))
    heading = own.choice(P_HEADINGS + LOG_HEADINGS + ODD_P_HEADINGS + ODD_LOG_HEADINGS)
    is_plain &= heading not in ODD_P_HEADINGS + ODD_LOG_HEADINGS
    form = own.choice(PRINTED)
    values = [
        f"{-math.log10(p):.2f}" if heading in LOG_HEADINGS + ODD_LOG_HEADINGS else _printed(p, form)
        for *_, p in variants
    ]
    columns += [(heading, values)] if kind != "leads" or own.random() < 0.7 else []
    rows = list(
        zip(
            *(
                [title.replace(" ", "_") if mark == " " else title, *cells]
                for title, cells in columns
            ),
            strict=False,
        )
    )
    if mark == " ":
        rows = (
            [
                (*row, "SP2" if not i else "1:55270000(1),1:55280000(1)")
                for i, row in enumerate(rows)
            ]
            if own.random() < 0.4 and len(columns) > 2
            else rows
        )
        text = "".join(" ".join(cell.rjust(12) for cell in row) + "\n" for row in rows)
    else:
        csv.writer(buffer := io.StringIO(), delimiter=mark, lineterminator="\n").writerows(rows)
        text = buffer.getvalue()
    title = own.choice(
        [
            "",
            "",
            "# Results of the meta-analysis\n",
            "Table 2. Loci for height\n" * (mark != " " and len(columns) > 2),
        ]
    )
    path.write_text(
        title + text,
        own.choice(["utf-8", "utf-8-sig", "utf-16"]),
        newline=own.choice(["\n", "\r\n"]),
    )
    return path, wanted, is_plain, kind == "leads"
