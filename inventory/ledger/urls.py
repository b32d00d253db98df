from django.urls import path

from inventory.ledger.views import history, members, sources

urlpatterns = [
    path("members/", members.members, name="members"),
    path("members/invite/", members.invite, name="invite"),
    path("sources/", sources.source_list, name="sources"),
    path("sources/new/", sources.edit, name="source-new"),
    path("sources/<int:pk>/", sources.edit, name="source-edit"),
    path("sources/<int:pk>/remove/", sources.remove, name="source-remove"),
    path("sources/<int:pk>/file/", sources.download, name="source-file"),
    path("history/", history.history, name="history"),
    path("history/changes/", history.audit, name="audit"),
    path("history/<int:pk>/", history.change_set, name="change-set"),
]
