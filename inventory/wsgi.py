"""The application, for a WSGI server."""

import os

from django.core.wsgi import get_wsgi_application

from inventory.locations import prepare_data_dir

prepare_data_dir()
os.environ.setdefault("DJANGO_SETTINGS_MODULE", "inventory.settings")
application = get_wsgi_application()
