import pytest

from analysis.channels import role_of

IN_REAL_USE = {
    "ribcage": "Thor, THO, Thorax, Thoracic, Chest, THOR RES, THOR EFFORT, Effort Tho, Resp chest, Resp (chest), "
    "Resp C, Resp Thoracic, RIB CAGE, ribcage, RC, RCG, Thor (cm), Thorax mV",
    "abdomen": "Abd, Abdo, Abdomen, Abdominal, Abdmn, ABDO RES, ABDO EFFORT, Effort Abd, Resp abdomen, "
    "Resp (abdominal), Resp A, AB",
    "respiration": "Resp, RESPIRATION, RESP - RSP100C",
    "spo2": "SpO2, SaO2, Sa02, SAT, SO2, Saturation, SpO2 (%)",
    "ppg": "Pleth, PlethWV, RD-Pleth, Plethysmogram, Pulse Waveform, PPG",
    "airflow": "Resp nasal",
    None: "Sum, THOR+ABDO, Thor/Abd, RIP Sum, RIP Flow, RIP-Phase, Resp Rate, Resp (bpm), Resp (L/min), "
    "SpO2-Quality, SpO2 B-B, Pulse",
}


@pytest.mark.parametrize("role", IN_REAL_USE)
def test_names_in_real_use_have_their_role_however_they_are_spelled(role):
    spellings = [s for name in IN_REAL_USE[role].split(", ") for s in (name, name.lower(), name.replace(" ", "_"))]
    assert [name for name in spellings if role_of(name) != role] == []
