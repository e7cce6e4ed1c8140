"""A round's agreement report."""

from analysis.methods.registry import METHODS
from webapp.agreement.sections import Shown, agreement_sections
from webapp.documents.model import Document, Section, Text, facts
from webapp.validation.models import Validation
from webapp.validation.results import result_of
from webapp.validation.sections import drawn_statistics, validation_document
from webapp.web.filters import duration

_FLEISS = "Fleiss, Measuring nominal scale agreement among many raters, Psychological Bulletin 76, 378-382, 1971"
_DAWID_SKENE = "Dawid and Skene, Applied Statistics 28, 20-28, 1979"
_CONSENSUS = {
    "majority": "the label given by more than half of the experts; time without one was left out",
    "em": "the likeliest label under each expert's estimated errors, by expectation-maximisation",
    "adjudicated": "an adjudicator's decision, or in other epochs the label on which all the experts agreed",
}
_TITLE = "A methods paragraph, to adapt"


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _methods_paragraph(shown: Shown) -> Section:
    result, scored = shown.result, shown.round
    if not (compared_s := result["experts"]["compared_s"]):
        return Section(_TITLE, [Text("There is none until two raters have labelled the same time.", "quiet")])
    raters, groups = result["raters"], result["groups"]
    imported = sum(name.endswith("(imported)") for name in raters)
    sources = [_FLEISS, *([_DAWID_SKENE] if shown.options.consensus == "em" else [])]
    sources += list(dict.fromkeys(METHODS[name].citation for name in shown.methods))
    cited = ", ".join(f"{name} [{sources.index(METHODS[name].citation) + 1}]" for name in shown.methods)
    unblinded = any(rater["epochs_saved_unblinded"] for rater in raters.values())
    scorers = len(raters) - imported
    recordings, subjects, sites = (_counted(len(groups[level]), level) for level in ("recording", "subject", "site"))
    versions = " and ".join(sorted({version for found in shown.methods.values() for version in found["versions"]}))
    sentences = [
        f"The sample was {_counted(result['epochs'], 'epoch')} of {scored.epoch_ms / 1000:g} s from {recordings} "
        f"of {subjects} at {sites}.",
        result["drawn"],
        f"{_counted(scorers, 'simulated scorer' if scored.study.simulated else 'expert')} marked the start and "
        f"end of each segment ({', '.join(scored.label_scheme.names)}), blind to each other and to the algorithms"
        + (", except as the report notes." if unblinded else ".")
        if scorers
        else "",
        f"Each epoch went to {scored.scorers_per_epoch} of them." if scored.scorers_per_epoch else "",
        f"The labels of {_counted(imported, 'further rater' if scorers else 'rater')} were imported from files."
        if imported
        else "",
        f"Agreement among them rests on the {duration(compared_s)} that they had labelled in common.",
        f"The recordings were labelled with Eupnea {versions}, {scored.study.profile} profile, by {cited}.",
        "Agreement was measured sample by sample with Fleiss' kappa [1], after mapping the experts' labels onto each "
        "algorithm's.",
        f"The consensus was {_CONSENSUS[shown.options.consensus]}{' [2]' if shown.options.consensus == 'em' else ''}; "
        "no algorithm had a vote in it.",
        "Each algorithm was put in each expert's place in turn, and the change in kappa was averaged over the experts, "
        "weighted by their time.",
        f"The 95 % intervals are expanded percentile intervals from {result['bootstrap_draws']:,} bootstrap draws over "
        f"{result['experts']['resampled']} (seed {shown.options.seed}), not adjusted for the number of algorithms."
        if result["experts"]["resampled"]
        else "",
    ]
    references = [Text(f"[{number}] {source}.", "quiet") for number, source in enumerate(sources, 1)]
    return Section(_TITLE, [Text(" ".join(filter(None, sentences))), *references])


def _latest_validation(shown: Shown) -> list[Section]:
    """A validation covers the whole round, so a report on a part of it has none."""
    latest = shown.round.validations.filter(status=Validation.Status.READY).first()
    if latest is None or shown.options.narrowing:
        return []
    result = result_of(latest)
    return list(validation_document(latest, result, drawn_statistics(result, None)).sections)


def agreement_document(shown: Shown, *, outdated: bool) -> Document:
    scored = shown.round
    notices = [Text("Labels have changed since these figures were computed.", "notice")] if outdated else []
    about = facts(
        "round",
        "",
        [
            ("Study", scored.study.name, "text"),
            ("Scheme", scored.label_scheme.title, "text"),
            ("Epoch length", scored.epoch_ms / 1000, "duration"),
            ("Raters", ", ".join(shown.result["raters"]) or "none yet", "text"),
            ("State", "closed" if scored.closed else "open, so the figures may still change", "text"),
        ],
    )
    sections = [
        Section("", [about, *notices]),
        *agreement_sections(shown, detailed=list(shown.methods)),
        *_latest_validation(shown),
        _methods_paragraph(shown),
    ]
    return Document(f"Agreement in {scored.name}", sections, scored.study.simulated)
