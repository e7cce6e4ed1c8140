"""Any track, ready for a writer: a method's, an imported rater's, a scorer's or a consensus."""

from django.http import Http404

from analysis.formats.annotations.packed import unpack
from analysis.formats.exports.export import Export, Remark
from analysis.tracks import Segment, Track
from webapp.agreement.consensus import consensus_track
from webapp.agreement.options import CONSENSUS
from webapp.recordings.models import RaterTrack, Recording
from webapp.results.models import Run
from webapp.scoring.models import Epoch, Round, Scorer
from webapp.scoring.timeline import Timeline


def file_stem(recording: Recording) -> str:
    return f"{recording.subject.code}-{recording.number}"


def of_run(run: Run) -> Export:
    """An earlier run may be of other channels, and so of another length, than the recording has now."""
    flags = {one.name.removesuffix("-flag"): unpack(one.packed) for one in run.details.filter(name__endswith="-flag")}
    duration_s = float(run.track.ends_ms[-1] / 1000)
    return Export(
        run.track, file_stem(run.recording), run.method, duration_s, parameters=run.parameters, detectors=flags
    )


def of_imported(imported: RaterTrack) -> Export:
    recording = imported.recording
    return Export(imported.track, file_stem(recording), imported.rater, recording.duration_s or 0)


def scorer_key(scorer: Scorer) -> str:
    return f"scorer-{scorer.number}"


def raters_of(scored: Round) -> dict[str, str]:
    """What may follow `tracks/` in a round's route, with its title."""
    return {scorer_key(scorer): scorer.alias for scorer in scored.scorers.all()} | CONSENSUS


def _remarks(scorer: Scorer, recording: Recording) -> list[Remark]:
    sheets = scorer.assignments.filter(done=True, epoch__recording=recording, epoch__kind=Epoch.Kind.SAMPLE)
    return [
        Remark(Segment(onset_ms + row[0], row[1], row[2]), **row[3])
        for onset_ms, rows in sheets.order_by("epoch__position").values_list("epoch__onset_ms", "segments")
        for row in rows
        if len(row) > 3
    ]


def of_round(recording: Recording, scored: Round, rater: str) -> Export:
    stem, duration_s = file_stem(recording), recording.duration_s or 0
    # A consensus by expectation-maximisation learns from the whole round, so that one needs every epoch.
    timeline = Timeline(scored) if rater == "em" else Timeline(scored, recording=recording)
    if recording.id not in timeline.slots_of:
        raise Http404
    if rater in CONSENSUS:
        return Export(timeline.to_recording(recording.id, consensus_track(timeline, rater)), stem, rater, duration_s)
    scorer = next((one for one in scored.scorers.all() if scorer_key(one) == rater), None)
    if scorer is None:
        raise Http404
    track = timeline.to_recording(recording.id, timeline.scorers.get(scorer.alias, Track.of([])))
    return Export(track, stem, scorer.alias, duration_s, _remarks(scorer, recording))
