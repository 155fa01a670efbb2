// Finds the text of a QR code in a photo, or with the camera.
import decodeQR from "../../vendor/qr/decode.js";

// The longer side, in pixels. A whole page needs the second, and a blurred close-up the third.
const PHOTO_SIDES = [2000, 4000, 900];
const FRAME_SIDE = 1920;
const FRAME_PAUSE_MS = 100;
const canvas = document.createElement("canvas");

function textIn(picture, width, height, longestSide, effort) {
  const scale = Math.min(1, longestSide / Math.max(width, height));
  canvas.width = Math.ceil(width * scale);
  canvas.height = Math.ceil(height * scale);
  const context = canvas.getContext("2d", { willReadFrequently: true });
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(picture, 0, 0, canvas.width, canvas.height);
  try {
    return decodeQR(context.getImageData(0, 0, canvas.width, canvas.height), effort);
  } catch {
    return null;
  }
}

export async function textInPhoto(file) {
  const photo = await createImageBitmap(file).catch(() => null);
  if (!photo) return null;
  let text = null;
  for (const side of PHOTO_SIDES) {
    text ??= textIn(photo, photo.width, photo.height, side, { effort: Infinity, timeLimit: 3000 });
  }
  photo.close();
  return text;
}

// Watches until it sees a code, or until `signal` stops it.
export async function textFromCamera(video, signal) {
  const wanted = { facingMode: "environment", width: { ideal: FRAME_SIDE } };
  const stream = await navigator.mediaDevices.getUserMedia({ video: wanted });
  try {
    video.srcObject = stream;
    await video.play();
    while (!signal.aborted) {
      const text = video.videoWidth && textIn(video, video.videoWidth, video.videoHeight, FRAME_SIDE, { timeLimit: 80 });
      if (text) return text;
      await new Promise((resolve) => setTimeout(resolve, FRAME_PAUSE_MS));
    }
    return null;
  } finally {
    for (const track of stream.getTracks()) track.stop();
    video.srcObject = null;
  }
}
