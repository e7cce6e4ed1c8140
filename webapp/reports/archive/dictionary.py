"""What each of an archive's files and columns holds. The tables take their headers from here."""

_SEGMENT = {
    "onset": "Seconds from the recording's start",
    "duration": "Seconds",
    "label": "The pattern; no-data over gaps. Time that no row covers is unscored",
}
COLUMNS = {
    "subjects.csv": {
        "site": "The site's name",
        "subject": "The subject's code, unique within the site",
        "sex": "female, male or empty",
        "weight_kg": "Weight",
        "gestational_age_weeks": "Age at birth",
        "postmenstrual_age_weeks": "Age at the study",
    },
    "recordings.csv": {
        "folder": "Under recordings/; empty if the recording has not been imported",
        "site": "The site's name",
        "subject": "The subject's code",
        "number": "Tells a subject's recordings apart",
        "status": "ready, or why there are no results",
        "duration_s": "Length, with the gaps",
        "usable_s": "Time with usable signal",
        "median_rate_bpm": "Breaths a minute",
        "upload_sha256": "Checksum of the upload",
    },
    "recordings/N/events.csv": _SEGMENT
    | {
        "label": "The kind of event",
        "rule": "The rule that made it",
        "spo2_nadir": "The lowest saturation, in percent",
        "lowest_pulse_bpm": "The lowest pulse rate",
    },
    "recordings/N/tracks/METHOD.csv": _SEGMENT,
    "recordings/N/imported/N.csv": _SEGMENT,
    "recordings/N/rounds/N/RATER.csv": _SEGMENT,
    "rounds/N/epochs.csv": {
        "epoch": "A number within the round",
        "kind": "sample, or a hidden repeat or reference, which does not count in kappa",
        "recording": "The folder under recordings/",
        "onset": "Seconds from the recording's start",
        "duration": "Seconds",
        "timeline_onset": "Seconds from the start of the round's timeline: the sample's epochs end to end",
    },
    "rounds/N/annotations.csv": {
        "rater": "The scorer's alias, or adjudicated",
        "epoch": "As in epochs.csv",
        "revision": "How many times the epoch was saved; this is the last save",
        "done": "1 if finished. Only finished epochs count",
        "flagged": "1 if the rater flagged the epoch",
        "onset": "Seconds from the epoch's start",
        "duration": "Seconds",
        "label": "One of the scheme's labels in round.json",
        "comment": "The rater's own words",
        "attributes": "JSON",
    },
    "rounds/N/raters/N.csv": _SEGMENT | {"onset": "Seconds on the round's timeline"},
}

ABOUT = """\
A study exported from Eupnea {version}: {study}
{simulated}Research software. Nothing here is a diagnosis. No file holds a recording's date or its upload's name.

dictionary.csv                   every table's columns
study.json                       the profile, and the study's own models
recordings/N/signals.edf         the mapped channels at 50 Hz as EDF+, with the leading method's labels
recordings/N/analysis.json       each method's parameters, model and version; signal quality; imported raters' names
recordings/N/events.csv          apneas and other events
recordings/N/tracks/             each method's labels
recordings/N/imported/           raters whose labels came in files
recordings/N/rounds/N/           each scorer's labels and each consensus, on the recording's own time
rounds/N/round.json              the scheme, how the epochs were drawn, the raters and the portal's kappa
rounds/N/raters/                 the experts' labels over the time that the portal compared, one label at a time

Text that begins with =, +, - or @ has an apostrophe before it in the tables, so that no spreadsheet runs it.

Check the files:    sha256sum --check SHA256SUMS
Reproduce kappa among the experts (its interval will differ, since the command resamples blocks of time):
{commands}
"""
