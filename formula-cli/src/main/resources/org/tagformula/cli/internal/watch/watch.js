// Follows the rule files: shows a saved edit's page at the same zoom, devices and place, or its error over the last good one.
{
  const { version } = JSON.parse(document.querySelector('script[data-kind="watch"]').textContent);
  const problem = Object.assign(document.createElement("pre"), { id: "problem", role: "alert", hidden: true });
  (document.querySelector("header") ?? document.body).append(problem);
  const drawn = typeof replay !== "undefined";

  const remember = () => {
    const devices = replay.subjects.map((subject, number) => [subject.name, document.querySelector(`#subject-${number} select`)?.value]);
    sessionStorage.view = JSON.stringify({ range, everything, scrollY, devices: devices.filter(([, device]) => device) });
  };

  const restore = view => {
    const devices = new Map(view.devices);
    replay.subjects.forEach((subject, number) => devices.has(subject.name) && showDevice(number, devices.get(subject.name)));
    if (view.everything.from === everything.from && view.everything.to === everything.to) zoom(view.range.from, view.range.to);
    scrollTo(0, view.scrollY);
  };

  const follow = async () => {
    const state = await fetch("/state").then(response => response.json()).catch(() => null);
    if (state && state.version !== version) {
      if (drawn) remember();
      return location.reload();
    }
    const text = state ? state.problem : "formula replay --watch has stopped, so this page no longer follows the rules.";
    if (problem.textContent !== text) problem.textContent = text;
    problem.hidden = !text;
    document.body.classList.toggle("outdated", Boolean(text));
    setTimeout(follow, state ? 100 : 2000);
  };

  if (drawn) document.getElementById("notes").prepend(...[...chunks("warnings")].flat().map(text => element("p", { className: "source" }, text)));
  history.scrollRestoration = "manual";
  if (drawn && sessionStorage.view) restore(JSON.parse(sessionStorage.view));
  sessionStorage.removeItem("view");
  follow();
}
