from django.urls import path

from inventory.fieldwork.models import Closure, Crop, Plot, Treatment
from inventory.fieldwork.views import closures, proposals, seasons, studies, uploads

NEW = {"is_new": True}
urlpatterns = [
    path("studies/", studies.study_list, name="studies"),
    path("studies/new/", studies.edit_study, name="study-new"),
    path("studies/<int:pk>/", studies.study_page, name="study"),
    path("studies/<int:pk>/edit/", studies.edit_study, name="study-edit"),
    path("studies/<int:pk>/remove/", studies.remove_study, name="study-remove"),
    path("studies/<int:pk>/seasons/new/", studies.edit_crop, NEW, name="study-add-crop"),
    path(
        "studies/<int:pk>/treatments/new/", studies.edit_treatment, NEW, name="study-add-treatment"
    ),
    path("studies/<int:pk>/plots/", studies.plots, name="study-plots"),
    path("studies/<int:pk>/upload/", uploads.choose_file, name="study-upload"),
    path("studies/<int:pk>/upload/<int:upload_pk>/", uploads.preview, name="study-preview"),
    path("studies/<int:pk>/fluxes/", closures.closure_list, name="study-closures"),
    path("studies/<int:pk>/totals/", seasons.totals, name="study-totals"),
    path("studies/<int:pk>/totals/<slug:key>/", seasons.case_page, name="study-case"),
    path("studies/<int:pk>/oxidation/", seasons.oxidation, name="study-oxidation"),
    path("studies/<int:pk>/protocol/", seasons.protocol_check, name="study-protocol"),
    path("study-seasons/<int:pk>/", studies.edit_crop, name="crop-edit"),
    path("treatments/<int:pk>/", studies.edit_treatment, name="treatment-edit"),
    path("closures/<int:pk>/", closures.closure_page, name="closure"),
    *(
        path(
            f"{folder}/<int:pk>/remove/",
            studies.remove_part,
            {"model": model},
            name=f"{model.kind}-remove",
        )
        for folder, model in (
            ("study-seasons", Crop),
            ("treatments", Treatment),
            ("plots", Plot),
            ("closures", Closure),
        )
    ),
    path("measured-factors/new/", proposals.propose, name="proposal-new"),
    path("measured-factors/<int:pk>/", proposals.proposal_page, name="proposal"),
    path("measured-factors/<int:pk>/<slug:key>/", proposals.frozen_case, name="proposal-case"),
]
