from django.urls import path

from inventory.factors import variety, views

urlpatterns = [
    path("factors/", views.own_factors, name="factors"),
    path("factors/defaults/", views.library, name="library"),
    path("factors/new/", views.edit_factor, name="factor-new"),
    path("factors/<int:pk>/", views.edit_factor, name="factor-edit"),
    path("factors/<int:pk>/remove/", views.remove_factor, name="factor-remove"),
    path("methods/", views.methods, name="methods"),
    path("methods/new/", views.edit_method, name="method-new"),
    path("methods/<int:pk>/", views.edit_method, name="method-edit"),
    path("methods/<int:pk>/remove/", views.remove_method, name="method-remove"),
    path("factors/variety-index/", variety.variety_index, name="variety"),
]
