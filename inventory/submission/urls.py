from django.urls import path

from inventory.submission import views

urlpatterns = [
    path("exports/", views.exports, name="exports"),
    path("exports/texts/", views.texts, name="texts"),
    path("exports/texts/<slug:topic>/", views.edit_text, name="text-edit"),
    path("exports/totals/", views.national_totals, name="national-totals"),
    path("results/<int:number>/workbook/", views.export, name="workbook"),
    path("results/<int:number>/export/<slug:kind>/", views.export, name="export"),
]
