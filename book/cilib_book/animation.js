// A point is [x, y, label], with x and y from 0 to 1000.
const STEPS_PER_SECOND = 20;
const TRAIL = 12;

const play = (figure, { first, path, backdrop, states }) => {
  const [canvas, button, slider, status] = ["canvas", "button", "input", "p span"].map((selector) =>
    figure.querySelector(selector),
  );
  const pen = canvas.getContext("2d");
  const place = ([x, y]) => [70 + 0.8 * x, 830 - 0.8 * y];
  let timer = null;

  const dot = (point, radius, opacity) => {
    pen.globalAlpha = opacity;
    pen.fillStyle = states[point[2]].color;
    pen.beginPath();
    pen.arc(...place(point), radius, 0, 2 * Math.PI);
    pen.fill();
  };

  pen.font = "28px sans-serif";
  pen.fillText("x(1)", 450, 890);
  pen.fillText("x(2)", 4, 430);
  pen.strokeRect(60, 20, 820, 820);
  backdrop.forEach((point) => dot(point, 2.5, 0.4));
  const background = pen.getImageData(0, 0, canvas.width, canvas.height);

  const draw = () => {
    const now = slider.valueAsNumber;
    const trail = path.slice(Math.max(now - TRAIL, 0), now + 1);
    pen.putImageData(background, 0, 0);
    pen.globalAlpha = 0.35;
    pen.lineWidth = 2;
    pen.beginPath();
    trail.forEach((point) => pen.lineTo(...place(point)));
    pen.stroke();
    trail.forEach((point, i) => {
      dot(point, i === trail.length - 1 ? 14 : 7, 1);
      pen.stroke();
    });
    status.textContent = `step ${(first + now).toLocaleString("en")}: ${states[path[now][2]].name}`;
  };

  const atEnd = () => slider.valueAsNumber === path.length - 1;
  const pause = () => {
    clearInterval(timer);
    timer = null;
    button.textContent = "Play";
  };
  const advance = () => {
    slider.stepUp();
    draw();
    if (atEnd()) pause();
  };

  button.onclick = () => {
    if (timer) return pause();
    if (atEnd()) slider.value = 0;
    timer = setInterval(advance, 1000 / STEPS_PER_SECOND);
    button.textContent = "Pause";
  };
  slider.oninput = draw;
  draw();
};
