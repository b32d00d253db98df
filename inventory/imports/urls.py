from django.urls import path

from inventory.imports import views

urlpatterns = [
    path("upload/", views.choose_file, name="upload"),
    path("upload/template/", views.template, name="template"),
    path("upload/<int:pk>/", views.preview, name="upload-preview"),
    path("history/<int:pk>/undo/", views.undo_action, name="change-undo"),
    path("sources/<int:pk>/cell/", views.source_cell, name="source-cell"),
]
