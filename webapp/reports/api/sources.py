"""Each kind of report, for whoever may read it."""

from uuid import UUID

from rest_framework.request import Request

from webapp.accounts.authentication import caller
from webapp.agreement.options import Options
from webapp.agreement.sections import Shown, leading_method
from webapp.agreement.services import agreement_of
from webapp.reports.agreement_report import agreement_document
from webapp.reports.api.documents import Report
from webapp.reports.recording import recording_document
from webapp.reports.recording.figures import figures_of
from webapp.reports.study import study_document
from webapp.reports.study.figures import study_figures
from webapp.reports.study.rates import subject_rates
from webapp.reports.tracks import file_stem
from webapp.results.access import get_unblinded_recording
from webapp.scoring.access import get_unblinded_round
from webapp.studies.access import READERS, get_study
from webapp.validation.access import get_validation
from webapp.validation.results import ValidationQuery, result_of
from webapp.validation.sections import drawn_statistics, validation_document


def of_recording(request: Request, recording_id: UUID) -> Report:
    recording = get_unblinded_recording(caller(request), recording_id)
    return Report(
        recording_document(recording, figures_of(recording)), recording, recording.study.id, file_stem(recording)
    )


def of_round(request: Request, round_id: UUID) -> Report | UUID:
    scored, options = get_unblinded_round(caller(request), round_id), Options.from_query(request.query_params)
    answer = agreement_of(scored, request.query_params)
    if (result := answer.figures) is None:
        return answer.result_id
    shown = Shown(scored, options, result, leading_method(result, request.query_params.get("method")))
    return Report(agreement_document(shown, outdated=answer.outdated), scored, scored.study_id, scored.name)


def of_validation(request: Request, validation_id: UUID) -> Report:
    found, asked = get_validation(caller(request), validation_id), ValidationQuery.checked(request.query_params)
    result = result_of(found, first=asked.get("first"), second=asked.get("second"))
    document = validation_document(found, result, drawn_statistics(result, asked.get("statistic")))
    return Report(document, found, found.round.study_id, f"{found.round.name}-validation")


def of_study(request: Request, study_id: UUID) -> Report:
    study = get_study(caller(request), study_id, READERS)
    subjects = subject_rates(caller(request)).filter(site__study=study).order_by("site__name", "code")
    return Report(study_document(study, study_figures(caller(request), study), subjects), study, study.id, study.name)
