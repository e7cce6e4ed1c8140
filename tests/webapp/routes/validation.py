from tests.webapp.routes.expectation import COORDINATOR, STUDY_READERS, Expect


def prepare(world):
    world.validation = world.round.validations.create(reference="majority", alpha=0.2)
    world.calibration = world.study.calibrations.create(methods=["aurea"])


EXPECTATIONS = [
    Expect("validations", STUDY_READERS),
    Expect("validation", STUDY_READERS),
    Expect("models", STUDY_READERS),
    Expect("api:validations", STUDY_READERS),
    Expect("api:validations", STUDY_READERS, "POST", 201, lambda world: {}),
    Expect("api:validation", STUDY_READERS),
    Expect("api:calibrations", COORDINATOR, "POST", 201, lambda world: {"methods": ["aurea"]}),
    Expect("api:calibration", STUDY_READERS),
    Expect("api:models", STUDY_READERS),
    Expect("api:models", COORDINATOR, "PATCH", 200, lambda world: {"method": "aurea"}),
]
