from django.contrib.auth.views import LogoutView
from django.urls import path

from inventory.accounts import views

urlpatterns = [
    path("sign-in/", views.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("password/", views.ChangePassword.as_view(), name="password"),
    path("password/<str:uidb64>/<str:token>/", views.ResetPassword.as_view(), name="reset"),
    path("tokens/", views.tokens, name="tokens"),
    path("join/<str:token>/", views.join, name="join"),
]
