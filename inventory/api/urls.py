from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.urls import path, re_path

from inventory.api import activity, results, scoped
from inventory.api.base import naming_methods, new_api, no_such_address
from inventory.api.reference import reference_page

api = new_api()
for part in (activity, scoped, results):
    api.add_router("", part.router)
patterns, application, namespace = api.urls
# A token takes the place of signing in.
for pattern in patterns:
    pattern.callback = login_not_required(naming_methods(pattern.callback))  # type: ignore[arg-type]


@login_not_required
def docs(request: HttpRequest) -> HttpResponse:
    return reference_page(request, api.get_openapi_schema())


urlpatterns = [
    path("", docs, name="api-docs"),
    path(
        "v1/",
        (
            [one for one in patterns if str(one.pattern)] + [path("", docs, name="api-root")],
            application,
            namespace,
        ),
    ),
    re_path("", no_such_address),
]
