// The one script that every page of the site loads.
import "../explore/static/site.js";
import "../course/static/site.js";
import "./page.js";
