from django.urls import path

from inventory.imports import views

urlpatterns = [
    path("upload/", views.choose_file, name="upload"),
    path("upload/template/", views.template, name="template"),
    path("upload/<int:pk>/", views.preview, name="upload-preview"),
]
